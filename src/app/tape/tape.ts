import { signal } from '@preact/signals';
import type { Action } from '../../audio/transport';
import type { Instrument } from '../instrument';
import type { Reel } from './reel';

/** Plays a sound file in place of the patch. All that does the work loads with the first file. */
export class Tape {
  /** The file that is playing, if one is. */
  readonly reel = signal<Reel | undefined>(undefined);
  /** A slow file must not replace what was asked for after it. */
  private requests = 0;

  constructor(private readonly instrument: Instrument) {
    instrument.patch.openings.subscribe(() => this.eject());
  }

  /** Rejects with FormatError, and then what was playing plays on. */
  async open(file: File): Promise<void> {
    const request = ++this.requests;
    const reel = await (await import('./reel')).Reel.load(file, this.instrument);
    if (request !== this.requests) {
      reel.close();
      return;
    }
    this.put(reel);
    reel.mount();
    this.instrument.act('run');
  }

  /** Goes back to the patch. */
  eject(): void {
    this.requests++;
    this.put(undefined);
  }

  act(action: Action): void {
    this.reel.peek()?.act(action);
  }

  private put(reel: Reel | undefined): void {
    this.reel.peek()?.close();
    this.reel.value = this.instrument.display.feed = reel;
  }
}
