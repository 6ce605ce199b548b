import { computed, effect, signal } from '@preact/signals';
import { draggablesOf } from '../../editor/controls/draggables';
import { LEVEL, MAX_VOICES, noteLevels } from '../../graph/live-inputs';
import { levelsRead } from '../../playback/inputs-read';
import type { Workspace } from '../../ui/workspace';
import { Knobs, tie } from './knobs';
import { Ports } from './ports';
import { MidiReceiver } from './receiver';
import { playTypedKeys } from './typed-keys';
import { type SetLevels, Voices } from './voices';

/** A player's keys and knobs, brought to the engine. It loads for a patch that uses them, or with the Sound panel. */
export class MidiInput {
  readonly ports = new Ports(
    (device, bytes) => this.receiver.receive(device, bytes),
    (device) => this.receiver.disconnect(device),
  );
  /** Whether the patch plays notes. */
  readonly playsNotes;
  /** That of the first of the computer's keys. */
  readonly octave = signal(3);
  /** The key of the slider that the next controller to move will be tied to. */
  readonly learning = signal<string | undefined>(undefined);
  private readonly setLevels: SetLevels = (first, values) => this.workspace.playback.setLevels(first, values);
  private readonly voices = new Voices(this.setLevels);
  private readonly receiver = new MidiReceiver(this.voices, this.setLevels, (controller, position) =>
    this.turn(controller, position),
  );
  private readonly knobs: Knobs;

  constructor(private readonly workspace: Pick<Workspace, 'patch' | 'playback'>) {
    const used = computed(() => levelsRead(workspace.patch.loaded.value?.program));
    const slots = Array.from({ length: MAX_VOICES }, (_, slot) => Object.values(noteLevels(slot)));
    this.knobs = new Knobs(workspace.patch);
    this.playsNotes = computed(() => used.value.some((level) => level >= LEVEL.notes));
    effect(() =>
      this.voices.resize(
        slots.findLastIndex((levels) => levels.some((level) => used.value.includes(level))) + 1,
      ),
    );
    effect(() => (this.playsNotes.value ? playTypedKeys(this.voices, this.octave) : undefined));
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
    if (learning === undefined) this.knobs.turn(controller, position);
    else this.tie(learning, controller);
  }
}

let midi: MidiInput | undefined;

export const midiInputOf = (workspace: Pick<Workspace, 'patch' | 'playback'>): MidiInput =>
  (midi ??= new MidiInput(workspace));
