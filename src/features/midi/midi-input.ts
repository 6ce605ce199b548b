import { computed, effect, signal } from '@preact/signals';
import { type Adjustable, draggablesOf } from '../../editor/controls/draggables';
import { filesWithControls } from '../../editor/controls/files';
import { readsNotes } from '../../playback/inputs-read';
import type { Workspace } from '../../ui/workspace';
import { Knobs, tie } from './knobs';
import { Ports } from './ports';
import { MidiReceiver } from './receiver';
import { playTypedKeys } from './typed-keys';

/** A performer's keys and knobs, brought to the engine. It loads for a patch that uses them, or with the Sound panel. */
export class MidiInput {
  readonly ports = new Ports(
    (device, bytes, time) => this.receiver.receive(device, bytes, time),
    (device) => this.receiver.disconnect(device),
  );
  /** Whether the patch plays notes. */
  readonly playsNotes;
  /** The octave of the lowest note on the computer's keys. */
  readonly octave = signal(3);
  /** The key of the slider that the next controller to move will be tied to. */
  readonly learning = signal<string | undefined>(undefined);
  private readonly receiver = new MidiReceiver(
    (event, time) => this.workspace.playback.sendInput(event, time),
    (controller, position) => this.turn(controller, position),
  );
  /** Those of each file. */
  private readonly knobs = new Map<Adjustable, Knobs>();

  constructor(private readonly workspace: Pick<Workspace, 'patch' | 'playback'>) {
    this.playsNotes = computed(() => readsNotes(workspace.patch.loaded.value?.program));
    effect(() => (this.playsNotes.value ? playTypedKeys(workspace.playback, this.octave) : undefined));
    void this.ports.openIfAllowed();
  }

  /** Writes a slider's tie into the text, or takes it out. */
  tie(key: string, controller: number | undefined): void {
    const { patch } = this.workspace;
    const draggable = draggablesOf(patch).find((each) => each.key === key);
    this.learning.value = undefined;
    if (draggable?.call)
      patch.doc.change({ origin: 'tool', edits: tie(patch.doc.text.peek(), draggable, controller) });
  }

  private turn(controller: number, position: number): void {
    const learning = this.learning.peek();
    if (learning !== undefined) {
      this.tie(learning, controller);
      return;
    }
    for (const file of filesWithControls(this.workspace.patch)) {
      if (!this.knobs.has(file)) this.knobs.set(file, new Knobs(file));
      this.knobs.get(file)!.turn(controller, position);
    }
  }
}

let midi: MidiInput | undefined;

export const midiInputOf = (workspace: Pick<Workspace, 'patch' | 'playback'>): MidiInput =>
  (midi ??= new MidiInput(workspace));
