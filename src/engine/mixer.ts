import { BLOCK, HEADER } from '../wasm/layout';
import type { Program } from '../wasm/program';
import { type Channels, Deck } from './deck';
import { Fit } from './fit';
import { Handover } from './handover';
import type { Outside } from './inputs';
import { blocksIn, MEASURE } from './timing';

/** A deck, as plain data. */
interface DeckCopy {
  readonly program: Program;
  readonly bytes: Uint8Array;
}

export interface MixerCopy {
  readonly playing: DeckCopy | undefined;
  readonly leaving: DeckCopy | undefined;
  readonly waiting: DeckCopy | undefined;
  readonly clock: Float64Array;
  readonly fit: Float64Array;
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

const SILENCE: Channels = Array.from({ length: 6 }, () => new Float32Array(BLOCK));

/**
 * Makes blocks from up to three decks: the one that plays, the one that it is fading from, and the
 * one that waits for that fade to end. `load`, `copy` and `restore` allocate; the rest does not.
 */
export class Mixer {
  /** The latest block. */
  block = SILENCE;
  playing: Deck | undefined;
  private fading: Handover | undefined;
  private waiting: Handover | undefined;
  readonly fit: Fit;
  private readonly clock = new Float64Array(5);
  private readonly mixed: Channels = SILENCE.map((channel) => channel.slice());
  private readonly memories: WebAssembly.Memory[] = [];

  constructor(
    private readonly sampleRate: number,
    private readonly fits: boolean,
    private readonly outside: Outside,
  ) {
    this.fit = new Fit(sampleRate);
    this.seek(0);
  }

  get position(): number {
    return this.clock[POSITION]!;
  }

  /** The deck that was loaded last. */
  get newest(): Deck | undefined {
    return this.waiting?.to ?? this.playing;
  }

  load(program: Program, quantum: number): void {
    // The block in hand may be in a memory that is about to be used again.
    this.keep(this.block);
    const deck = this.open(program);
    const { playing, newest } = this;
    if (!playing || !newest) {
      this.playing = deck;
      this.clock[FRESH] = 1;
      return;
    }
    const handover = new Handover(playing, deck);
    (newest === playing ? handover : new Handover(newest, deck)).keepTargets();
    this.waiting = handover;
    this.clock[QUANTUM] = quantum;
  }

  /** Moves one number in the controls of the newest deck, and its forerunners with it. */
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
  }

  advance(): void {
    const { clock } = this;
    if (clock[FRESH] === 1) this.start();
    if (this.playing) this.play(this.playing);
    clock[POSITION]! += BLOCK;
  }

  copy(): MixerCopy {
    const copyOf = (deck: Deck | undefined): DeckCopy | undefined =>
      deck && { program: deck.program, bytes: deck.bytes.slice() };
    return {
      playing: copyOf(this.playing),
      leaving: copyOf(this.fading?.from),
      waiting: copyOf(this.waiting?.to),
      clock: this.clock.slice(),
      fit: this.fit.state.slice(),
      block: this.block.map((channel) => channel.slice()),
    };
  }

  restore(copy: MixerCopy): void {
    const revive = ({ program, bytes }: DeckCopy): Deck => {
      const deck = this.open(program);
      deck.bytes.set(bytes);
      return deck;
    };
    this.playing = this.fading = this.waiting = undefined;
    this.playing = copy.playing && revive(copy.playing);
    this.fading = copy.leaving && new Handover(revive(copy.leaving), this.playing!);
    this.waiting = copy.waiting && new Handover(this.playing!, revive(copy.waiting));
    this.clock.set(copy.clock);
    this.fit.state.set(copy.fit);
    this.keep(copy.block);
  }

  private keep(block: Channels): void {
    this.mixed.forEach((channel, i) => channel.set(block[i]!));
    this.block = this.mixed;
  }

  private open(program: Program): Deck {
    const taken = [this.playing, this.fading?.from, this.waiting?.to].map((deck) => deck?.memory);
    let memory = this.memories.find((each) => !taken.includes(each));
    if (!memory) this.memories.push((memory = new WebAssembly.Memory({ initial: 1 })));
    return new Deck(program, this.sampleRate, memory, this.outside);
  }

  /** Nothing has been heard yet, so there is nothing to fade from, and time to see how large the figure is. */
  private start(): void {
    const { clock, fit } = this;
    const deck = (this.playing = this.newest);
    this.fading = this.waiting = undefined;
    if (!deck) return;
    clock[FRESH] = 0;
    fit.reset();
    if (this.fits) {
      this.rewind(deck);
      for (let left = blocksIn(MEASURE, this.sampleRate); left > 0; left--) {
        deck.render();
        fit.expect(deck.cells[HEADER.peak]!);
      }
    }
    this.rewind(deck);
    clock[LAST_BEAT] = deck.phaseOf(deck.program.layout.beat);
  }

  private rewind(deck: Deck): void {
    deck.cells[HEADER.position] = this.clock[POSITION]!;
    deck.restart();
  }

  private play(current: Deck): void {
    const { clock, fit } = this;
    this.takeOverIfDue(current);
    const deck = this.playing!;
    deck.render();
    if (deck.unsettled && !this.fading) fit.disturb();
    this.block = deck.channels;

    const { fading } = this;
    if (fading) {
      fading.from.render();
      if (fading.mix(clock[FADED]!, this.mixed)) fit.disturb();
      deck.cells[HEADER.peak] = Math.max(deck.cells[HEADER.peak]!, fading.from.cells[HEADER.peak]!);
      this.block = this.mixed;
      if ((clock[FADED]! += BLOCK) >= fading.length) this.fading = undefined;
    }
    if (this.fits) fit.apply(this.block[0]!, this.block[1]!, deck.cells);
  }

  private takeOverIfDue(deck: Deck): void {
    const { clock, waiting } = this;
    const beat = deck.phaseOf(deck.program.layout.beat);
    const beatsPerSample = (beat - clock[LAST_BEAT]!) / BLOCK;
    clock[LAST_BEAT] = beat;
    if (!waiting || this.fading) return;
    const quantum = clock[QUANTUM]!;
    // A beat that stands still would never come.
    const samples =
      quantum > 0 && beatsPerSample > 0
        ? Math.round((Math.ceil(beat / quantum - 1e-9) * quantum - beat) / beatsPerSample)
        : 0;
    if (samples > BLOCK) return;
    waiting.begin();
    clock[FADED] = -samples;
    this.playing = waiting.to;
    this.fading = waiting;
    this.waiting = undefined;
  }
}
