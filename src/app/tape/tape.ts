import { type ReadonlySignal, signal } from '@preact/signals';
import type { Action } from '../../audio/transport';
import type { Instrument } from '../instrument';

/** Plays a sound file in place of the patch. */
export class Tape {
  readonly reel = signal<{ readonly seconds: ReadonlySignal<number>; act(action: Action): void } | undefined>(
    undefined,
  );

  constructor(readonly instrument: Instrument) {}

  act(action: Action): void {
    this.reel.peek()?.act(action);
  }

  /** Rejects with FormatError. */
  async open(file: File): Promise<void> {
    await Promise.resolve(file);
  }
}
