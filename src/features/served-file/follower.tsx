import { type Signal, signal, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import type { OpenDocument } from '../../document/document';
import { OpenPatch } from '../../document/patch';
import { NO_FILES, textOf } from '../../formats/files';
import { SERVED_EVENTS, SERVED_FILES, type ServedFile } from '../../link/served-file';
import { isSourceName } from '../../syntax/paths';
import { attempt, readStored, writeStored } from '../../ui/web-storage';
import './follower.css';

/** Milliseconds between attempts to reach a server that has gone. */
const RETRY = 1000;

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
  /** A reload or a reconnection brings the same version again, which must not replace what was typed since. */
  private taken: string | undefined;
  /** The files that the text names: by their hashes, and by their names as the patch was last given them. */
  private bytes = new Map<string, Uint8Array>();
  private given = NO_FILES;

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
      this.edited.value = file.files.filter((each) => Array.isArray(stored) && stored.includes(each.join()));
    } else this.note(file.text);
    this.edited.subscribe((edited) =>
      writeStored('sessionStorage', EDITED_KEY, JSON.stringify(edited.map((each) => each.join()))),
    );
    doc.listen(({ origin, before, after }) => {
      if (origin === 'supply' || before.files === after.files) return;
      const differs = (name: string): boolean =>
        isSourceName(name) && textOf(after.files.get(name)) !== textOf(this.given.get(name));
      this.edited.value = this.file
        .peek()
        .files.filter(([name]) => this.given.has(name) && after.files.has(name) && differs(name));
    });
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
    this.doc.open(new OpenPatch({ text, files: this.given }, 'served', { name }));
    this.note(text);
  }

  private note(text: string): void {
    writeStored('sessionStorage', TAKEN_KEY, (this.taken = text));
  }

  private take(): void {
    const { text, files } = this.file.peek();
    const before = this.given;
    const present = files.filter(([, hash]) => this.bytes.has(hash));
    this.given = new Map(present.map(([name, hash]) => [name, this.bytes.get(hash)!]));
    this.bytes = new Map(present.map(([, hash]) => [hash, this.bytes.get(hash)!]));
    if (text !== this.taken) {
      this.show();
      return;
    }
    const patch = this.doc.patch.peek();
    const open = patch.contents.peek();
    // The page may have opened on a link, with a file of its own by that name.
    const isForeign = (name: string): boolean =>
      !before.has(name) && open.files.has(name) && open.text !== text;
    const hashes = new Map(files);
    const edited = new Map(
      (this.edited.value = this.edited.peek().filter(([name, hash]) => hashes.get(name) === hash)),
    );
    const changed = [...this.given].filter(
      ([name, bytes]) => bytes !== before.get(name) && !isForeign(name) && !edited.has(name),
    );
    this.doc.supply(patch, new Map(changed));
  }

  /** One that fails has changed again, or its server has gone. Either way another event will come. */
  private download(hashes: readonly string[]): Promise<unknown> {
    return Promise.allSettled(
      hashes.map(async (hash) => {
        const response = await fetch(SERVED_FILES + hash);
        if (response.ok) this.bytes.set(hash, new Uint8Array(await response.arrayBuffer()));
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
  const state = !follower.connected.value ? 'gone' : fault ? 'faulty' : 'live';
  const file = <code>{name}</code>;
  return (
    <div class={`header-strip following ${state}`}>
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
          </>
        )}
      </span>
      {differs.value && (
        <button type="button" class="link-button" onClick={() => follower.show()}>
          Show the file
        </button>
      )}
    </div>
  );
}
