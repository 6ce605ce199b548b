import { type Signal, signal } from '@preact/signals';
import type { Patch } from '../patch';
import { readFollowed, writeFollowed } from './journal';
import { SERVED_EVENTS, type ServedFile } from './served';

/** Milliseconds between attempts to reach a server that has gone. */
const RETRY = 1000;

/** Opens each new version of the file that `bowditch serve` follows. */
export class Follower {
  readonly file: Signal<ServedFile>;
  readonly connected = signal(true);
  /** A reload or a reconnection brings the same version again, which must not replace what was typed since. */
  private taken: string | undefined;

  constructor(file: ServedFile) {
    this.file = signal(file);
  }

  watch(patch: Patch, reloaded: boolean): void {
    if (reloaded) this.taken = readFollowed();
    this.file.subscribe(({ text }) => {
      if (text === this.taken) return;
      patch.open(text);
      writeFollowed((this.taken = text));
    });
    this.listen();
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
