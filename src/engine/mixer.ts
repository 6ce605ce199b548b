import { BLOCK, HEADER, OSCILLATOR, REACH } from '../wasm/layout';
import { CHANNELS, type Channels } from './channels';
import { Fit } from './fit';
import type { ExternalInputs } from './inputs';
import { Instance } from './instance';
import type { Loadable } from './loadable';
import { SpeakerMix } from './speaker-mix';
import { copyBytes, type Steps } from './steps';
import { blocksIn, MEASURE } from './timing';
import { Transition } from './transition';

/** An instance, as plain data. */
interface InstanceCopy {
  readonly program: Loadable;
  readonly bytes: Uint8Array;
}

export interface MixerCopy {
  readonly playing: InstanceCopy | undefined;
  readonly leaving: InstanceCopy | undefined;
  readonly waiting: InstanceCopy | undefined;
  readonly clock: Float64Array;
  readonly fits: readonly Float64Array[];
  readonly block: readonly Float32Array[];
}

/** The number of the next block's first sample. */
const POSITION = 0;
/** 1 until the first block after a start or a seek. */
const FRESH = 1;
/** Samples since the fade began. Negative if it begins within the coming block. */
const FADED = 2;
/** The waiting program starts on a multiple of this many beats, or at 0 as soon as it can. */
const QUANTUM = 3;
/** The count of beats a block ago. */
const LAST_BEAT = 4;

/** Where a phase is put to be read. */
const READING = new Float64Array(1);

const SILENCE: Channels = CHANNELS.map(() => new Float32Array(BLOCK));

/**
 * Makes blocks from up to three instances: the one that plays, the one that it is fading from, and the
 * one that waits for that fade to end. `load`, `copy` and `restore` allocate; the rest does not.
 */
export class Mixer {
  /** The latest block. */
  block = SILENCE;
  playing: Instance | undefined;
  private fading: Transition | undefined;
  private waiting: Transition | undefined;
  readonly fit: Fit;
  readonly speakers: SpeakerMix;
  private readonly allFits: readonly Fit[];
  private readonly clock = new Float64Array(5);
  private readonly mixed: Channels = SILENCE.map((channel) => channel.slice());
  private readonly memories: WebAssembly.Memory[] = [];
  /** Steps that have been taken towards a start. */
  private startSteps = 0;
  /** Goes up when the playing instance is replaced or rewound, which spoils a transition that is being planned. */
  private changes = 0;

  constructor(
    private readonly sampleRate: number,
    private readonly fits: boolean,
    private readonly external: ExternalInputs,
  ) {
    this.fit = new Fit(sampleRate, HEADER.peak);
    this.speakers = new SpeakerMix(sampleRate, fits);
    this.allFits = [this.fit, this.speakers.heardFit, this.speakers.sumFit];
    this.seek(0);
  }

  get position(): number {
    return this.clock[POSITION]!;
  }

  /** The count of beats at the start of the next block. An oversampled instance is ahead of that. */
  get beat(): number {
    const { playing } = this;
    if (!playing) return 0;
    playing.copyPhase(playing.program.states.beat, READING, 0);
    return READING[0]! - playing.lead * this.beatsPerSample;
  }

  get beatsPerSample(): number {
    const { playing } = this;
    if (!playing) return 0;
    const { beat, cells, frequencyCells } = playing.program.states;
    return beat < frequencyCells.length
      ? playing.cells[cells[beat]! + OSCILLATOR.frequency]! / this.sampleRate
      : (playing.cells[cells[beat]!]! - this.clock[LAST_BEAT]!) / BLOCK;
  }

  /** The instance that was loaded last. */
  get newest(): Instance | undefined {
    return this.waiting?.to ?? this.playing;
  }

  get instances(): Instance[] {
    return [this.playing, this.fading?.from, this.waiting?.to].filter((instance) => instance !== undefined);
  }

  get heard(): boolean {
    const { playing, fading, newest, speakers } = this;
    return playing?.program.heard || newest?.program.heard || fading?.from.program.heard || speakers.scales;
  }

  /** Whether `stepStart` has work to do before the next block. */
  get starting(): boolean {
    return this.clock[FRESH] === 1 && this.playing !== undefined;
  }

  /** Blocks may be made between its steps. One load or restore must end before the next begins. */
  *load(program: Loadable, quantum: number): Steps {
    // The latest block may be in a memory that is about to be used again.
    this.keep(this.block);
    const instance = yield* this.open(program);
    while (this.playing) {
      const { playing, waiting, changes } = this;
      const transition = yield* Transition.plan(playing, instance);
      const fromNewest = waiting ? yield* Transition.plan(waiting.to, instance) : transition;
      yield* transition.lines.copy();
      if (changes !== this.changes) continue;
      fromNewest.keepTargets();
      this.external.live?.followEdit(playing.program, program);
      this.waiting = transition;
      this.clock[QUANTUM] = quantum;
      this.startSteps = 0;
      return;
    }
    this.playing = instance;
    this.seek(this.position);
  }

  /** Moves one number in the controls of the newest instance, and those that it continues with it. */
  aim(index: number, value: number): void {
    const { waiting, fading } = this;
    waiting?.to.aim(index, value);
    const playing = waiting ? waiting.controls[index]! : index;
    if (playing < 0) return;
    this.playing!.aim(playing, value);
    if (fading && fading.controls[playing]! >= 0) fading.from.aim(fading.controls[playing]!, value);
  }

  seek(position: number): void {
    this.clock[POSITION] = position;
    this.clock[FRESH] = 1;
    this.startSteps = 0;
  }

  /**
   * One step of a start: clearing some of the delay lines, or rendering a block that nobody hears, to see
   * how large the figure is. Nothing has been heard yet, so there is nothing to fade from.
   */
  stepStart(): void {
    const { clock, fit, allFits } = this;
    const instance = (this.playing = this.newest!);
    this.fading = this.waiting = undefined;
    this.changes++;
    // Each of the two rewinds takes a step for each part of the lines, and one for the rest.
    const rewinding = instance.lineParts + 1;
    const measuring = this.fits ? blocksIn(MEASURE, this.sampleRate) : 0;
    const step = this.startSteps++;
    for (let i = 0; step === 0 && i < allFits.length; i++) allFits[i]!.reset();
    if (step >= rewinding && step < rewinding + measuring) {
      instance.render();
      fit.expect(instance.cells);
      if (!instance.program.heard) return;
      this.keep(instance.channels);
      this.speakers.expect(this.mixed, instance.cells, fit);
      return;
    }
    const part = step < rewinding ? step : step - rewinding - measuring;
    if (part < instance.lineParts) {
      instance.clearLines(part);
      return;
    }
    // Where there is time before the start, an oversampled module's filter is given a true past.
    const early = clock[POSITION]! < instance.lead ? 0 : instance.lead;
    instance.cells[HEADER.position] = (clock[POSITION]! - early) * instance.factor;
    instance.restart();
    if (instance.lead > 0) instance.render(true);
    if (early > 0) instance.render();
    if (step < rewinding && measuring > 0) return;
    instance.copyPhase(instance.program.states.beat, clock, LAST_BEAT);
    clock[FRESH] = 0;
  }

  advance(defersEdits: boolean): void {
    const { clock } = this;
    const { live } = this.external;
    while (this.starting) this.stepStart();
    live?.beginBlock(this.playing?.lead);
    if (this.playing) {
      this.takeOverIfDue(this.playing, defersEdits);
      this.play(this.playing);
    }
    live?.endBlock();
    clock[POSITION]! += BLOCK;
  }

  copy(): MixerCopy {
    this.waiting?.lines.keepUp();
    const copyOf = (instance: Instance | undefined): InstanceCopy | undefined =>
      instance && { program: instance.program, bytes: instance.bytes.slice() };
    return {
      playing: copyOf(this.playing),
      leaving: copyOf(this.fading?.from),
      waiting: copyOf(this.waiting?.to),
      clock: this.clock.slice(),
      fits: this.allFits.map(({ state }) => state.slice()),
      block: this.block.map((channel) => channel.slice()),
    };
  }

  /** No block may be made until its last step. */
  *restore({ playing, leaving, waiting, clock, fits, block }: MixerCopy): Steps {
    // So each pass of a loop makes no new instance.
    const same = this.playing?.program === playing?.program ? this.playing : undefined;
    this.playing = this.fading = this.waiting = undefined;
    this.playing = playing && (yield* this.reopen(playing, same));
    this.fading = leaving && (yield* Transition.plan(yield* this.reopen(leaving), this.playing!));
    this.waiting = waiting && (yield* Transition.plan(this.playing!, yield* this.reopen(waiting)));
    this.waiting?.lines.resume();
    this.clock.set(clock);
    this.startSteps = 0;
    this.allFits.forEach(({ state }, i) => state.set(fits[i]!));
    this.keep(block);
  }

  private *reopen({ program, bytes }: InstanceCopy, same?: Instance): Steps<Instance> {
    const instance = same ?? (yield* this.open(program));
    yield* copyBytes(bytes, instance.bytes);
    return instance;
  }

  private keep(block: Channels): void {
    for (let i = 0; i < block.length; i++) this.mixed[i]!.set(block[i]!);
    this.block = this.mixed;
  }

  private open(program: Loadable): Steps<Instance> {
    const taken = this.instances.map(({ memory }) => memory);
    let memory = this.memories.find((each) => !taken.includes(each));
    if (!memory) this.memories.push((memory = new WebAssembly.Memory({ initial: 1 })));
    return Instance.open(program, this.sampleRate, memory, this.external);
  }

  private play(instance: Instance): void {
    const { clock, fit, speakers } = this;
    const { heard } = instance.program;
    // One that has just taken over has rendered this block already, or even the next.
    if (instance.position - instance.lead <= clock[POSITION]!) instance.render();
    if (instance.unsettled && !this.fading) fit.disturb();
    if (instance.unsettled || this.fading) speakers.disturb(heard);
    this.block = instance.channels;

    const { fading } = this;
    if (fading) {
      fading.from.render();
      if (fading.mix(clock[FADED]!, this.mixed)) fit.disturb();
      instance.cells[HEADER.peak] = Math.max(instance.cells[HEADER.peak]!, fading.from.cells[HEADER.peak]!);
      this.block = this.mixed;
      if ((clock[FADED]! += BLOCK) >= fading.length) this.fading = undefined;
    } else if (heard || speakers.scales) {
      this.keep(instance.channels);
    }
    if (this.fits) fit.apply(this.block[0]!, this.block[1]!, instance.cells);
    if (this.block === this.mixed) speakers.apply(this.mixed, instance.cells);
  }

  private takeOverIfDue(instance: Instance, defersEdits: boolean): void {
    const { clock, waiting } = this;
    const before = clock[LAST_BEAT]!;
    instance.copyPhase(instance.program.states.beat, clock, LAST_BEAT);
    const beat = clock[LAST_BEAT]!;
    const beatsPerSample = (beat - before) / BLOCK;
    waiting?.lines.keepUp();
    if (!waiting || this.fading || defersEdits) return;
    const quantum = clock[QUANTUM]!;
    // A beat that stands still would never come.
    const samples =
      quantum > 0 && beatsPerSample > 0
        ? Math.round((Math.ceil(beat / quantum - 1e-9) * quantum - beat) / beatsPerSample)
        : 0;
    // The first samples of an oversampled module are filtered with a made-up past, so the fade waits until they are over.
    const least = waiting.to.lead > 0 ? REACH : 0;
    if (samples > least + BLOCK) return;
    waiting.begin();
    this.changes++;
    clock[FADED] = -Math.max(samples, least) - instance.lead;
    this.playing = waiting.to;
    this.fading = waiting;
    this.waiting = undefined;
  }
}
