import { effect } from '@preact/signals';
import type { Speakers } from '../../audio/speakers';
import type { Instrument } from '../instrument';

/** What is plugged in to the instrument. It loads with the sound. */
export class Devices {
  constructor({ amplifier, tape }: Instrument) {
    effect(() => amplifier.speakers.value?.routing.setHushed(tape.reel.value !== undefined));
  }

  prepare(_speakers: Speakers): Promise<void> {
    return Promise.resolve();
  }
}
