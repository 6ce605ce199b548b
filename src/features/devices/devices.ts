import { computed, type ReadonlySignal } from '@preact/signals';
import type { Speakers } from '../../audio/speakers';
import type { OpenDocument } from '../../document/document';
import { OpenPatch } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import type { Workspace } from '../../ui/workspace';
import { DeviceWatcher } from './device-list';
import { InputDevice } from './input';
import { OutputDevice } from './output';
import { SpeakerDelay } from './speaker-delay';
import TEXT from './test-pattern.xy?raw';

/** What is plugged in: the input, the output, and the tools for setting them up. */
export class Devices {
  readonly watcher: DeviceWatcher = new DeviceWatcher((inputs, outputs) => {
    this.input.devicesChanged(inputs, this.watcher.inputs.peek());
    void this.output.devicesChanged(outputs, this.watcher.outputs.peek());
  });
  readonly input: InputDevice;
  readonly output: OutputDevice;
  readonly pattern: TestPattern;
  readonly delay: SpeakerDelay;
  /** Whether the patch uses `hear`, and is what is playing. */
  readonly heard: ReadonlySignal<boolean>;

  constructor(workspace: Workspace) {
    const { doc, patch, playback } = workspace;
    const input = (this.input = new InputDevice(workspace, this.watcher));
    this.output = new OutputDevice(playback, () => (input.isolated.value = false));
    this.pattern = new TestPattern(doc);
    this.delay = new SpeakerDelay(playback.output);
    this.heard = computed(
      () => patch.loaded.value?.program.heard === true && !playback.source.value && !input.watching.value,
    );
    // The input reaches the speakers only through the patch's worklet.
    playback.output.hushWhile(() => input.mayFeedBack.value || this.delay.testing.value);
  }

  async attach(speakers: Speakers): Promise<void> {
    this.delay.attach(speakers);
    await this.output.attach(speakers.native);
  }
}

const NAME = 'Test pattern';

/** Opens the test pattern, and goes back to the patch that it replaced. */
export class TestPattern {
  /** It stays true while the pattern is edited, until it is saved or another patch is opened. */
  readonly showing = computed(() => this.doc.patch.value.isExample && this.doc.label.value.name === NAME);

  constructor(private readonly doc: OpenDocument) {}

  show(): void {
    this.doc.open(new OpenPatch({ text: TEXT, files: NO_FILES }, 'trial', { name: NAME }));
  }

  leave(): void {
    this.doc.goBack();
  }
}
