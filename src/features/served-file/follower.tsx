import { type Signal, signal, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import type { OpenDocument } from '../../document/document';
import { OpenPatch, type PatchDocument } from '../../document/patch';
import { type Files, filesMatching, isPattern, NO_FILES, pathsNamed, textOf } from '../../formats/files';
import { SERVED_EVENTS, SERVED_FILES, type ServedFile } from '../../link/served-file';
import { isSourceName } from '../../syntax/paths';
import '../../ui/connection.css';
import { attempt, readStored, writeStored } from '../../ui/web-storage';

/** Milliseconds between attempts to reach a server that has gone. */
const RETRY = 1000;

/** Downloads. A browser refuses thousands at once. */
const AT_ONCE = 8;

/** In session storage: the version of the file that this tab took last. */
const TAKEN_KEY = 'bowditch.1.followed';

/** In session storage: each of its files that has been edited on the page, with the hash that it then had on the disk. */
const EDITED_KEY = 'bowditch.1.followed-edited';

type Hashes = ServedFile['files'];

/** Opens each new version of the file that `bowditch serve` follows. */
export class Follower {
  readonly file: Signal<ServedFile>;
  readonly connected = signal(true);
  /** The files, such as kits, that have been edited on the page since they were last saved. */
  readonly edited = signal<Hashes>([]);
  /** What had been changed on the page when a save took its place. It is offered until the page changes the patch. */
  readonly replaced = signal<OpenPatch | undefined>(undefined);
  /** A reload or a reconnection brings the same version again, which must not replace what was typed since. */
  private taken: string | undefined;
  /** The files that the text names: by their hashes, and by their names as the patch was last given them. */
  private bytes = new Map<string, Uint8Array>();
  private given: Files | undefined;

  /** A page that opens on a link leaves the file's present version be. One that is reloaded knows which it took. */
  constructor(
    file: ServedFile,
    private readonly doc: OpenDocument,
    start: 'fresh' | 'reloaded' | 'linked',
  ) {
    this.file = signal(file);
    if (start === 'reloaded') {
      this.taken = readStored('sessionStorage', TAKEN_KEY);
      const stored = attempt((): unknown => JSON.parse(readStored('sessionStorage', EDITED_KEY) ?? ''));
      this.edited.value = (Array.isArray(stored) ? stored : [])
        .map(String)
        .map((each) => [each.replace(/,[^,]*$/, ''), each.replace(/.*,/, '')]);
    } else this.note(file.text);
    this.edited.subscribe((edited) =>
      writeStored('sessionStorage', EDITED_KEY, JSON.stringify(edited.map((each) => each.join()))),
    );
    doc.listen(({ origin, before, after }) => {
      const { given } = this;
      if (origin !== 'supply') this.replaced.value = undefined;
      if (origin === 'supply' || before.files === after.files || !given) return;
      const differs = (name: string): boolean =>
        isSourceName(name) && textOf(after.files.get(name)) !== textOf(given.get(name));
      this.edited.value = this.file
        .peek()
        .files.filter(([name]) => given.has(name) && after.files.has(name) && differs(name));
    });
    if (start === 'reloaded') {
      // The files that the patch had come from storage, which may be after those of the server.
      const patch = doc.patch.peek();
      doc.listen(({ origin }) => {
        if (origin === 'supply')
          queueMicrotask(() => doc.supply(patch, new Map(this.goneFrom(patch.contents.peek()))));
      });
    }
    this.file.subscribe((file) => {
      const missing = file.files.map(([, hash]) => hash).filter((hash) => !this.bytes.has(hash));
      if (missing.length === 0) this.take();
      else void this.download(missing).then(() => file === this.file.peek() && this.take());
    });
    this.listen();
  }

  /** Opens the file as it stands, in the place of whatever has been typed. */
  show(): void {
    const { name, text } = this.file.peek();
    this.doc.open(new OpenPatch({ text, files: this.given ?? NO_FILES }, 'served', { name }));
    this.note(text);
  }

  private note(text: string): void {
    writeStored('sessionStorage', TAKEN_KEY, (this.taken = text));
  }

  private take(): void {
    const { text, files } = this.file.peek();
    const before = this.given;
    const present = files.filter(([, hash]) => this.bytes.has(hash));
    const given = (this.given = new Map(present.map(([name, hash]) => [name, this.bytes.get(hash)!])));
    this.bytes = new Map(present.map(([, hash]) => [hash, this.bytes.get(hash)!]));

    const patch = this.doc.patch.peek();
    const open = patch.contents.peek();
    const [hashes, edited] = [new Map(files), new Map(this.edited.peek())];
    // After a reload, only the hashes tell what the files were.
    const isSaved = (name: string): boolean =>
      before ? given.get(name) !== before.get(name) : edited.get(name) !== hashes.get(name);
    const differs = (name: string, from: Files): boolean =>
      textOf(open.files.get(name)) !== textOf(from.get(name));
    const isTyped = (name: string): boolean =>
      isSourceName(name) && (before ? open.files.has(name) && differs(name, before) : edited.has(name));
    const typed = [...given.keys()].filter((name) => isTyped(name) && differs(name, given));

    // An edit may span files, as a rename does, so no file of it is replaced alone.
    if (text !== this.taken || typed.some(isSaved)) {
      const loses = typed.length > 0 || (open.text !== this.taken && open.text !== text);
      const replaced = loses && !patch.isExample ? patch : this.replaced.peek();
      this.show();
      this.edited.value = [];
      this.replaced.value = replaced;
      return;
    }
    // The page may have opened on a link, with a file of its own by that name.
    const isForeign = (name: string): boolean =>
      !before?.has(name) && open.files.has(name) && open.text !== text;
    this.edited.value = files.filter(([name]) => typed.includes(name));
    const saved = [...given].filter(([name]) => isSaved(name) && !isForeign(name));
    this.doc.supply(patch, new Map([...saved, ...this.goneFrom(open, before)]));
  }

  /** The removal of each numbered file that has left the disk, and would otherwise stay a frame. */
  private goneFrom(open: PatchDocument, before?: Files): [string, undefined][] {
    const { text, files } = this.file.peek();
    const hashes = new Map(files);
    return [...pathsNamed(text, this.given ?? NO_FILES)]
      .filter(isPattern)
      .flatMap((pattern) => filesMatching(pattern, open.files.keys()))
      .filter((name) => !hashes.has(name) && (before ? before.has(name) : open.text === text))
      .map((name) => [name, undefined]);
  }

  /** One that fails has changed again, or its server has gone. Either way another event will come. */
  private download(hashes: readonly string[]): Promise<unknown> {
    const waiting = new Set(hashes).values();
    const fetchOne = async (hash: string): Promise<void> => {
      const response = await fetch(SERVED_FILES + hash);
      if (response.ok) this.bytes.set(hash, new Uint8Array(await response.arrayBuffer()));
    };
    return Promise.all(
      Array.from({ length: AT_ONCE }, async () => {
        for (const hash of waiting) await fetchOne(hash).catch(() => undefined);
      }),
    );
  }

  private listen(): void {
    const events = new EventSource(SERVED_EVENTS);
    events.onmessage = ({ data }: MessageEvent<string>) => {
      this.connected.value = true;
      this.file.value = JSON.parse(data) as ServedFile;
    };
    // An EventSource retries after some failures and gives up after others.
    events.onerror = () => {
      events.close();
      this.connected.value = false;
      setTimeout(() => this.listen(), RETRY);
    };
  }
}

/** In one file with `Follower`, so that it has been loaded by the time that the server may have gone. */
export function Following({ follower, doc }: { follower: Follower; doc: OpenDocument }): VNode {
  const { name, fault } = follower.file.value;
  const differs = useComputed(
    () => doc.text.value !== follower.file.value.text || follower.edited.value.length > 0,
  );
  const replaced = follower.replaced.value;
  const state = !follower.connected.value ? 'gone' : fault ? 'faulty' : 'live';
  const file = <code>{name}</code>;
  return (
    <div class={`header-strip connection ${state}`}>
      <span role="status" aria-label="Followed file">
        {state === 'gone' && <>The server has gone. Waiting to follow {file} again.</>}
        {state === 'faulty' && (
          <>
            {file}: {fault}
          </>
        )}
        {state === 'live' && (
          <>
            Following {file}
            {differs.value && '. Changes here are not written to it.'}
            {replaced && '. The saved files have replaced the changes here.'}
          </>
        )}
      </span>
      {replaced && (
        <button type="button" class="link-button" onClick={() => doc.open(replaced)}>
          Bring them back
        </button>
      )}
      {differs.value && (
        <button type="button" class="link-button" onClick={() => follower.show()}>
          Show the file
        </button>
      )}
    </div>
  );
}
