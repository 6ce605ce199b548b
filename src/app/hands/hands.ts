import { computed, effect, signal } from '@preact/signals';
import { dialsOf } from '../../editor/manipulation/dials';
import { CONTROLLERS, LEVEL, MAX_VOICES, noteLevels } from '../../graph/levels';
import type { Instrument } from '../instrument';
import { levelsRead } from '../levels-read';
import { Knobs, tie } from './knobs';
import { Ports } from './ports';
import { playTypedKeys } from './typed-keys';
import { Voices } from './voices';

/** The upper half of a message's first byte. The lower is its channel, and all channels are heard. */
const [NOTE_OFF, NOTE_ON, CONTROL, BEND] = [0x8, 0x9, 0xb, 0xe];
const PEDAL = 64;
/** The commands that silence all notes. */
const SILENCERS = [120, 123];
const [FULL, CENTRE] = [127, 8192];

/** A player's keys and knobs, brought to the engine. It loads for a patch that uses them, or with the Sound panel. */
export class Hands {
  readonly ports = new Ports(
    (bytes) => this.hear(bytes),
    () => this.letGo(),
  );
  /** Whether the patch plays notes. */
  readonly playsNotes;
  /** That of the first of the computer's keys. */
  readonly octave = signal(3);
  /** The key of the slider that the next controller to move will be tied to. */
  readonly learning = signal<string | undefined>(undefined);
  private readonly voices = new Voices((first, values) => this.instrument.setLevels(first, values));
  private readonly knobs: Knobs;

  constructor(private readonly instrument: Instrument) {
    const used = computed(() => levelsRead(instrument.patch.loaded.value?.program));
    const slots = Array.from({ length: MAX_VOICES }, (_, slot) => Object.values(noteLevels(slot)));
    this.knobs = new Knobs(instrument);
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
    const { patch } = this.instrument;
    const dial = dialsOf(patch.text.peek(), patch.loaded.peek()).find((each) => each.key === key);
    this.learning.value = undefined;
    if (dial?.call) patch.adjust(tie(patch.text.peek(), dial, controller));
  }

  private hear([status = 0, first = 0, second = 0]: Uint8Array): void {
    const kind = status >> 4;
    if (kind === NOTE_ON && second > 0) this.voices.press(first, second / FULL);
    else if (kind === NOTE_ON || kind === NOTE_OFF) this.voices.release(first);
    else if (kind === CONTROL) this.control(first, second / FULL);
    else if (kind === BEND)
      this.instrument.setLevels(LEVEL.bend, [((second << 7) + first - CENTRE) / CENTRE]);
  }

  private control(controller: number, position: number): void {
    if (SILENCERS.includes(controller)) this.voices.releaseAll();
    if (controller >= CONTROLLERS) return;
    if (controller === PEDAL) this.voices.setPedal(position >= 0.5);
    this.instrument.setLevels(LEVEL.controllers + controller, [1 + position]);
    const learning = this.learning.peek();
    if (learning === undefined) this.knobs.turn(controller, position);
    else this.tie(learning, controller);
  }

  /** A keyboard that has gone will never say that its keys are up. */
  private letGo(): void {
    this.voices.releaseAll();
    this.instrument.setLevels(LEVEL.bend, [0]);
  }
}

let hands: Hands | undefined;

export const handsOf = (instrument: Instrument): Hands => (hands ??= new Hands(instrument));
