import type { Speakers } from '../../audio/speakers';
import type { Workspace } from '../../ui/workspace';
import { DeviceWatcher } from './device-list';
import { Input } from './input';
import { Output } from './output';
import { SpeakerDelay } from './speaker-delay';
import { TestPattern } from './test-pattern';

/** What is plugged in: the input, the output, and the tools for setting them up. */
export class Devices {
  readonly watcher: DeviceWatcher = new DeviceWatcher((inputs, outputs) => {
    this.input.follow(inputs, this.watcher.inputs.peek());
    void this.output.follow(outputs, this.watcher.outputs.peek());
  });
  readonly input: Input;
  readonly output: Output;
  readonly pattern: TestPattern;
  readonly delay: SpeakerDelay;

  constructor(workspace: Workspace) {
    const { doc, playback } = workspace;
    const input = (this.input = new Input(workspace, this.watcher));
    this.output = new Output(playback, () => (input.isolated.value = false));
    this.pattern = new TestPattern(doc);
    this.delay = new SpeakerDelay(playback.output);
    // The input reaches the speakers only through the patch's worklet.
    playback.output.hushWhile(() => input.mayHowl.value || this.delay.testing.value);
  }

  async attach(speakers: Speakers): Promise<void> {
    this.delay.attach(speakers);
    await this.output.attach(speakers.native);
  }
}
