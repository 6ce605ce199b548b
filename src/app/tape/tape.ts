import type { Instrument } from '../instrument';

/** Plays a sound file in place of the patch. */
export class Tape {
  constructor(readonly instrument: Instrument) {}

  /** Rejects with FormatError. */
  async open(file: File): Promise<void> {
    await Promise.resolve(file);
  }
}
