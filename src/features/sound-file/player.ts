import { signal } from '@preact/signals';
import type { Action } from '../../audio/transport';
import type { Instrument } from '../../playback/playback';
import type { OpenFile } from './open-file';

/** Plays a sound file in place of the patch. All that does the work loads with the first file. */
export class Tape {
  /** The file that is playing, if one is. */
  readonly openFile = signal<OpenFile | undefined>(undefined);
  /** A slow file must not replace what was asked for after it. */
  private requests = 0;

  constructor(private readonly instrument: Instrument) {
    instrument.patch.openings.subscribe(() => this.eject());
  }

  /** Rejects with FormatError, and then what was playing plays on. */
  async open(file: File): Promise<void> {
    const request = ++this.requests;
    const openFile = await (await import('./open-file')).OpenFile.load(file, this.instrument);
    if (request !== this.requests) {
      openFile.close();
      return;
    }
    this.put(openFile);
    openFile.mount();
    this.instrument.act('run');
  }

  /** Goes back to the patch. */
  eject(): void {
    this.requests++;
    this.put(undefined);
  }

  act(action: Action): void {
    this.openFile.peek()?.act(action);
  }

  private put(openFile: OpenFile | undefined): void {
    this.openFile.peek()?.close();
    this.openFile.value = this.instrument.display.feed = openFile;
  }
}
