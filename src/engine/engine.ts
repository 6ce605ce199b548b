import { SAMPLE_RATES } from '../graph/signal';
import { BLOCK, HEADER, REACH } from '../wasm/layout';
import type { Program } from '../wasm/program';
import { CHANNELS, COLOURS, HEARD, samplesNamed } from './channels';
import { type ControlValue, findControl, numbersFor } from './controls';
import type { Microphone } from './inputs';
import { type Lanes, NO_LANES } from './lanes';
import type { LiveInputs, LiveInputsCopy } from './live-inputs';
import { type Loadable, toLoadable } from './loadable';
import { Mixer, type MixerCopy } from './mixer';
import { finish, type Steps } from './steps';
import type { Streams } from './streams';
import type { EngineOptions, Samples } from './types';

export type { Samples };

/** When an edit takes over. A bar is four beats. */
export type Cue = 'now' | 'beat' | 'bar';
const BEATS: Readonly<Record<Cue, number>> = { now: 0, beat: 1, bar: 4 };

/** All that an engine needs to go on from where another is. Plain data. */
export interface Snapshot {
  readonly mixer: MixerCopy;
  readonly unread: number;
  readonly live: LiveInputsCopy | undefined;
}

/** Samples. Past this, a float64 has too few digits left for a phase. */
const MAX_POSITION = 2 ** 48;

/** Runs programs. It works in whole blocks, and keeps what was not asked for, so the samples do not depend on how they are cut up. */
export class Engine {
  readonly sampleRate: number;
  readonly longMicrophone: Microphone = [
    new Float32Array(2 * REACH + BLOCK),
    new Float32Array(2 * REACH + BLOCK),
  ];
  /** Left and right for `mic()`. Whoever has a microphone fills them before each block. */
  readonly microphone: Microphone = [
    this.longMicrophone[0].subarray(-BLOCK),
    this.longMicrophone[1].subarray(-BLOCK),
  ];
  /** Whoever has keys, knobs or a pointer sets it. */
  live: LiveInputs | undefined;
  /** Whoever has a long video, a webcam or Blender sets it. */
  streams: Streams | undefined;
  /** While it is set, a program that has been loaded waits, unless a seek starts it. */
  defersEdits = false;
  private readonly mixer: Mixer;
  /** Samples at the end of the mixer's block that have not been handed out. */
  private unread = 0;

  constructor({ sampleRate, fit = true }: EngineOptions) {
    const [low, high] = SAMPLE_RATES;
    if (!(sampleRate >= low && sampleRate <= high)) {
      throw new RangeError(`The sampleRate must be from ${low} to ${high}, but it is ${sampleRate}.`);
    }
    this.sampleRate = sampleRate;
    this.mixer = new Mixer(sampleRate, fit, this);
  }

  /** The number of the next sample. */
  get position(): number {
    return this.mixer.position - this.unread;
  }

  /** The count of beats at that sample. After an edit to the tempo it is no multiple of `position`. */
  get beat(): number {
    return this.mixer.beat - this.unread * this.beatsPerSample;
  }

  /** Of a tempo that moves, it is the mean over the latest block, and 0 before the first. */
  get beatsPerSample(): number {
    return this.mixer.beatsPerSample;
  }

  /** The program that is playing. */
  get program(): Loadable | undefined {
    return this.mixer.playing?.program;
  }

  /** That one, and any that is fading out or waiting. */
  get programs(): Loadable[] {
    return this.mixer.instances.map(({ program }) => program);
  }

  /** Whether a program has been loaded and has yet to take over. */
  get waiting(): boolean {
    return this.mixer.newest !== this.mixer.playing;
  }

  /** Those of the program that is playing, at the last sample rendered. */
  get lanes(): Lanes {
    return this.mixer.playing?.lanes ?? NO_LANES;
  }

  /** The output stage's gain. */
  get gain(): number {
    return this.mixer.fit.gain;
  }

  /** The gain on what `hear` plays, and the gain on the sum of that and the beam. */
  get heardGain(): number {
    return this.mixer.speakers.heardFit.gain;
  }

  get speakerGain(): number {
    return this.mixer.speakers.sumFit.gain;
  }

  /** Whether the speakers' pair may be other than X and Y: from the loading of a `hear` until its last effect has gone. */
  get heard(): boolean {
    return this.mixer.heard;
  }

  /** Whether the program that is playing has met a NaN or an infinity. */
  get nonFinite(): boolean {
    return this.mixer.playing?.cells[HEADER.fault] === 1;
  }

  /** If a program is playing, this one takes over from it with its state. */
  load(program: Program, cue: Cue = 'now'): void {
    finish(this.loadInSteps(toLoadable(program), cue));
  }

  /** As `load`, with blocks rendered between the steps: at most one after each. One load must end before the next begins. */
  loadInSteps(program: Loadable, cue: Cue): Steps {
    return this.mixer.load(program, BEATS[cue]);
  }

  /** Whether a start has work left, as after a seek. `render` does all of it, unless `stepStart` has. */
  get starting(): boolean {
    return this.mixer.starting;
  }

  /** It allocates nothing, and takes about as long as a block. */
  stepStart(): void {
    this.mixer.stepStart();
  }

  /** The next samples. With `into` it allocates nothing, and so may run on the audio thread. */
  render(count: number, into?: Samples): Samples {
    if (!Number.isInteger(count) || count < 0) {
      throw new RangeError(`The count must be a whole number, 0 or more, but it is ${count}.`);
    }
    const samples = into ?? this.allocate(count);
    const { x, y, brightness, r = x, g = x, b = x } = samples;
    const { heardLeft = x, heardRight = x, left = x, right = x } = samples;
    const room = Math.min(
      Math.min(x.length, y.length, brightness.length, r.length, g.length, b.length),
      Math.min(heardLeft.length, heardRight.length, left.length, right.length),
    );
    if (room < count)
      throw new RangeError(`The arrays have room for ${room} samples, but the count is ${count}.`);

    const { mixer } = this;
    for (let done = 0; done < count;) {
      if (this.unread === 0) {
        mixer.advance(this.defersEdits);
        this.unread = BLOCK;
        if (mixer.playing?.program.inputs.length) this.longMicrophone.forEach(keepEnd);
      }
      const length = Math.min(this.unread, count - done);
      const { block } = mixer;
      const from = BLOCK - this.unread;
      copyPart(block[0]!, from, length, samples.x, done);
      copyPart(block[1]!, from, length, samples.y, done);
      copyPart(block[2]!, from, length, samples.brightness, done);
      copyPart(block[3]!, from, length, samples.r, done);
      copyPart(block[4]!, from, length, samples.g, done);
      copyPart(block[5]!, from, length, samples.b, done);
      copyPart(block[6]!, from, length, samples.heardLeft, done);
      copyPart(block[7]!, from, length, samples.heardRight, done);
      copyPart(block[8]!, from, length, samples.left, done);
      copyPart(block[9]!, from, length, samples.right, done);
      this.unread -= length;
      done += length;
    }
    mixer.playing?.sampleLanes(BLOCK - 1 - (this.unread % BLOCK));
    return samples;
  }

  /** Moves the slider or handle that is defined under a name. A value out of its range stops at the end of it. */
  set(name: string, value: ControlValue): void {
    const controls = this.mixer.newest?.program.controls ?? [];
    const index = findControl(controls, name);
    this.move(index, numbersFor(controls[index]!, value));
  }

  /** As `set`, by the control's place in the program that was loaded last. It allocates nothing. */
  move(index: number, values: readonly number[]): void {
    const controls = this.mixer.newest?.program.controls;
    const control = controls?.[index];
    if (!control) return;
    let first = 0;
    for (let i = 0; i < index; i++) first += controls[i]!.values.length;
    for (let i = 0; i < control.values.length; i++) {
      if (Number.isFinite(values[i]))
        this.mixer.aim(first + i, Math.min(Math.max(values[i]!, control.min), control.max));
    }
  }

  /** Goes to a time at once. Steady oscillators are exact there, and other state starts afresh. */
  seek(seconds: number): void {
    const position = Math.round(seconds * this.sampleRate);
    if (!(position >= 0 && position <= MAX_POSITION)) {
      throw new RangeError(
        `The time must be from 0 to ${Math.floor(MAX_POSITION / this.sampleRate)} seconds, but it is ${seconds}.`,
      );
    }
    this.mixer.seek(position);
    this.unread = 0;
  }

  snapshot(): Snapshot {
    return { mixer: this.mixer.copy(), unread: this.unread, live: this.live?.copy() };
  }

  /** Takes over the program, the clock and all state of an engine of the same rate. The live inputs are set at once. */
  restore({ mixer, unread, live }: Snapshot): Steps {
    this.unread = unread;
    if (live) this.live?.restore(live);
    return this.mixer.restore(mixer);
  }

  private allocate(count: number): Samples {
    const coloured = this.program?.coloured === true || this.mixer.newest?.program.coloured === true;
    const names = CHANNELS.filter((_, i) => i < COLOURS || (i < HEARD ? coloured : this.heard));
    return samplesNamed(names, () => new Float32Array(count));
  }
}

const keepEnd = (samples: Float32Array): Float32Array => samples.copyWithin(0, BLOCK);

// A loop copies several times slower than `set`, and `subarray` allocates. So every view is made beforehand.
const SCRATCH = new Float32Array(BLOCK);
const STARTS = Array.from({ length: BLOCK }, (_, length) => SCRATCH.subarray(0, length));

/** Copies `length` samples of a block, if there is somewhere to put them. It allocates nothing. */
function copyPart(
  block: Float32Array,
  from: number,
  length: number,
  into: Float32Array | undefined,
  offset: number,
): void {
  if (!into) return;
  if (length === BLOCK) {
    into.set(block, offset);
  } else {
    SCRATCH.set(block);
    if (from > 0) SCRATCH.copyWithin(0, from);
    into.set(STARTS[length]!, offset);
  }
}
