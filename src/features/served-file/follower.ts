import { type Signal, signal } from '@preact/signals';
import type { Patch } from '../../build/live-patch';
import { NO_FILES } from '../../formats/files';
import { SERVED_EVENTS, SERVED_FILES, type ServedFile } from '../../link/served-file';
import { readFollowed, writeFollowed } from '../library/storage/journal';

/** Milliseconds between attempts to reach a server that has gone. */
const RETRY = 1000;

/** Opens each new version of the file that `bowditch serve` follows. */
export class Follower {
  readonly file: Signal<ServedFile>;
  readonly connected = signal(true);
  /** A reload or a reconnection brings the same version again, which must not replace what was typed since. */
  private taken: string | undefined;
  /** The files that the text names: by their hashes, and by their names as the patch was last given them. */
  private bytes = new Map<string, Uint8Array>();
  private given = NO_FILES;

  constructor(file: ServedFile) {
    this.file = signal(file);
  }

  watch(patch: Patch, reloaded: boolean): void {
    if (reloaded) this.taken = readFollowed();
    this.file.subscribe((file) => {
      const missing = file.files.map(([, hash]) => hash).filter((hash) => !this.bytes.has(hash));
      if (missing.length === 0) this.take(patch);
      else void this.download(missing).then(() => file === this.file.peek() && this.take(patch));
    });
    this.listen();
  }

  /** Opens the file as it stands, in the place of whatever has been typed. */
  show(patch: Patch): void {
    const { text } = this.file.peek();
    patch.open(text, this.given);
    writeFollowed((this.taken = text));
  }

  private take(patch: Patch): void {
    const { text, files } = this.file.peek();
    const before = this.given;
    const present = files.filter(([, hash]) => this.bytes.has(hash));
    this.given = new Map(present.map(([name, hash]) => [name, this.bytes.get(hash)!]));
    this.bytes = new Map(present.map(([, hash]) => [hash, this.bytes.get(hash)!]));
    if (text !== this.taken) {
      this.show(patch);
      return;
    }
    for (const [name, bytes] of this.given) {
      // The page may have opened on a link, with a file of its own by that name.
      const foreign = !before.has(name) && patch.files.peek().has(name) && patch.text.peek() !== text;
      if (bytes !== before.get(name) && !foreign) patch.attach(name, bytes);
    }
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
