import { effect } from '@preact/signals';
import type { Speakers } from '../../audio/speakers';
import type { Instrument } from '../../playback/playback';
import { DeviceWatcher } from './device-list';
import { Input } from './input';
import { Output } from './output';
import { SpeakerDelay } from './speaker-delay';
import { TestPattern } from './test-pattern';

/** What is plugged in to the instrument. It loads with the sound, or when the user looks for it. */
export class Devices {
  readonly watcher: DeviceWatcher = new DeviceWatcher((inputs, outputs) => {
    this.input.follow(inputs, this.watcher.inputs.peek());
    void this.output.follow(outputs, this.watcher.outputs.peek());
  });
  readonly input: Input;
  readonly output: Output;
  readonly pattern: TestPattern;
  readonly delay: SpeakerDelay;

  constructor(instrument: Instrument) {
    const { amplifier, tape, patch } = instrument;
    const input = (this.input = new Input(instrument, this.watcher));
    this.output = new Output(instrument, () => (input.isolated.value = false));
    this.pattern = new TestPattern(patch);
    this.delay = new SpeakerDelay(amplifier);
    // The input reaches the speakers only through the patch's worklet.
    effect(() => {
      const hushed = input.mayHowl.value || tape.openFile.value !== undefined || this.delay.testing.value;
      amplifier.speakers.value?.routing.setHushed(hushed);
    });
  }

  async attach(speakers: Speakers): Promise<void> {
    this.delay.attach(speakers);
    await this.output.attach(speakers.native);
  }
}
