import { FIRST_NOTE, LIVE, LIVE_COUNT, MAX_VOICES, placeOfVoice, poolAt, VOICE } from '../graph/live-inputs';
import { BLOCK } from '../wasm/layout';
import type { Loadable } from './loadable';

/** What a performer does. A note is MIDI's number, and a velocity is above 0 and at most 1. */
export type LiveEvent =
  | { readonly kind: 'press'; readonly note: number; readonly velocity: number }
  /** The sustain pedal holds a note that is released, but not one that is cut. */
  | { readonly kind: 'release' | 'cut'; readonly note: number }
  | { readonly kind: 'sustain'; readonly down: boolean }
  | { readonly kind: 'pointer'; readonly x: number; readonly y: number }
  /** The bend or a controller, by its place in `LIVE`. */
  | { readonly kind: 'set'; readonly place: number; readonly value: number };

/** `at` is a sample, counted as `LiveInputs.now` is. */
export interface TimedEvent {
  readonly event: LiveEvent;
  readonly at: number;
}

export interface LiveInputsCopy {
  readonly state: Float64Array;
  readonly waiting: readonly TimedEvent[];
  readonly now: number;
}

/** Events that may wait. A MIDI cable carries about this many in a second. */
export const QUEUE_LENGTH = 1024;

const NOTES = 128;
/** A place's samples in a block, after its last sample of the block before. */
const ROW = BLOCK + 1;
/** In `flags`: a count that orders the starts and ends of notes, and 1 while the sustain pedal is down. */
const [COUNT, SUSTAIN] = [0, 1];

const poolsOf = ({ inputs }: Loadable): number[] => [
  ...new Set(inputs.flatMap(({ live, channel }) => (live && channel >= LIVE.voices ? poolAt(channel) : []))),
];

/**
 * The keys, knobs and pointer, sample by sample. It belongs to the engine and not to a program, so what is held
 * outlasts an edit. Only `copy` and `followEdit` allocate.
 */
export class LiveInputs {
  /** The number of the next block's first sample. A seek does not move it. */
  now = 0;
  private readonly state = new Float64Array(2 * LIVE_COUNT + 3 * NOTES + 2);
  /** By place: the latest value, and for a voice, the count at which it last began or ended. */
  private readonly values = this.state.subarray(0, LIVE_COUNT);
  private readonly changedAt = this.state.subarray(LIVE_COUNT, 2 * LIVE_COUNT);
  /** By note: the count at which it was pressed, or 0 once it has ended; its velocity; 1 if only the pedal holds it. */
  private readonly pressedAt = this.state.subarray(2 * LIVE_COUNT, -2 * NOTES - 2);
  private readonly velocities = this.state.subarray(-2 * NOTES - 2, -NOTES - 2);
  private readonly sustained = this.state.subarray(-NOTES - 2, -2);
  private readonly flags = this.state.subarray(-2);

  /** A ring, in the order of arrival: a release must never overtake its press. */
  private readonly queue = Array<TimedEvent | undefined>(QUEUE_LENGTH).fill(undefined);
  private head = 0;
  private length = 0;

  /** The samples of the places that change in the block being made, and 1 for each such place. */
  private readonly rows = new Float32Array(LIVE_COUNT * ROW);
  private readonly changing = new Uint8Array(LIVE_COUNT);
  /** Where in that block the present event lands. Between blocks it is -1. */
  private offset = -1;

  /**
   * An event that is late lands at once, and so does one that is more than `longestWait` samples early.
   * If the queue is full, the oldest lands early, so that none is lost.
   */
  schedule(timed: TimedEvent, longestWait = Infinity): void {
    if (this.length === QUEUE_LENGTH) this.applyNext();
    this.queue[(this.head + this.length++) % QUEUE_LENGTH] = timed;
    if (!(timed.at - this.now < longestWait)) this.flush();
  }

  /** Lands all that wait, for when no blocks are being made. */
  flush(): void {
    while (this.length > 0) this.applyNext();
  }

  /** `lead` is how many samples ahead of the clock the block is, that the program is about to make. */
  beginBlock(lead = 0): void {
    const now = this.now + lead;
    const count = this.flags[COUNT]!;
    while (this.length > 0) {
      const { event, at } = this.queue[this.head]!;
      if (at >= now + BLOCK) break;
      // A short note that is wholly late still gets one block.
      if (at < now && event.kind === 'release' && this.pressedAt[event.note]! > count) break;
      this.offset = Math.max(this.offset, at - now, 0) | 0;
      this.applyNext();
    }
  }

  /** Gives one place's samples in the block being made, or between blocks its latest value. */
  read(place: number, block: Float32Array): void {
    if (this.changing[place]) for (let i = 0; i < BLOCK; i++) block[i] = this.rows[place * ROW + 1 + i]!;
    else block.fill(this.values[place]!);
  }

  endBlock(): void {
    if (this.offset >= 0) this.changing.fill(0);
    this.offset = -1;
    this.now += BLOCK;
  }

  /** When an edit changes a call's `voices`, its notes keep their voices, and so their envelopes, or move to free ones. */
  followEdit(before: Loadable, after: Loadable): void {
    const [old, next] = [poolsOf(before), poolsOf(after)];
    const dropped = old.filter((size) => !next.includes(size));
    for (const size of next) {
      const from = old.includes(size) ? undefined : dropped.shift();
      // A single voice always has the latest key.
      if (!from || size === 1) continue;
      const [start, end] = [placeOfVoice(size, 0), placeOfVoice(size, size)];
      const source = placeOfVoice(from, 0);
      for (const array of [this.values, this.changedAt])
        array.fill(0, start, end).copyWithin(start, source, source + VOICE.size * Math.min(from, size));
      this.fillFreeVoices(size);
    }
  }

  copy(): LiveInputsCopy {
    const waiting = Array.from(
      { length: this.length },
      (_, i) => this.queue[(this.head + i) % QUEUE_LENGTH]!,
    );
    return { state: this.state.slice(), waiting, now: this.now };
  }

  restore({ state, waiting, now }: LiveInputsCopy): void {
    this.state.set(state);
    this.now = now;
    this.length = 0;
    for (const timed of waiting) this.schedule(timed);
  }

  private applyNext(): void {
    const { event } = this.queue[this.head]!;
    this.head = (this.head + 1) % QUEUE_LENGTH;
    this.length--;
    if (event.kind === 'set') {
      this.write(event.place, event.value);
    } else if (event.kind === 'pointer') {
      this.write(LIVE.mouseX, event.x);
      this.write(LIVE.mouseY, event.y);
    } else if (event.kind === 'press') {
      this.pressedAt[event.note] = ++this.flags[COUNT]!;
      this.velocities[event.note] = event.velocity;
      this.sustained[event.note] = 0;
      for (let size = 1; size <= MAX_VOICES; size++)
        this.strike(this.chooseVoice(size, event.note), event.note);
    } else if (event.kind === 'sustain') {
      this.flags[SUSTAIN] = Number(event.down);
      for (let note = 0; note < NOTES; note++) if (!event.down && this.sustained[note]) this.end(note);
    } else if (event.kind === 'release' && this.flags[SUSTAIN]) {
      this.sustained[event.note] = 1;
    } else {
      this.end(event.note);
    }
  }

  private has(place: number, note: number): boolean {
    return this.changedAt[place]! > 0 && this.values[place + VOICE.note] === note - FIRST_NOTE;
  }

  private isSounding(place: number): boolean {
    return this.values[place + VOICE.gate]! > 0;
  }

  /** The voice that had this note, or else the one longest silent, or else the one longest sounding. */
  private chooseVoice(poolSize: number, note: number): number {
    let best = placeOfVoice(poolSize, 0);
    for (let place = best; place < placeOfVoice(poolSize, poolSize); place += VOICE.size) {
      if (this.has(place, note)) return place;
      const busier = Number(this.isSounding(place)) - Number(this.isSounding(best));
      if ((busier || this.changedAt[place]! - this.changedAt[best]!) < 0) best = place;
    }
    return best;
  }

  private strike(place: number, note: number): void {
    this.changedAt[place] = ++this.flags[COUNT]!;
    this.write(place + VOICE.note, note - FIRST_NOTE);
    this.write(place + VOICE.gate, this.velocities[note]!);
    // A gate that was open shuts for one sample, so that its envelope begins anew.
    const before = (place + VOICE.gate) * ROW + this.offset;
    if (this.offset >= 0 && this.rows[before]! > 0) this.rows[before + 1] = 0;
  }

  private end(note: number): void {
    this.pressedAt[note] = this.sustained[note] = 0;
    for (let place: number = LIVE.voices; place < LIVE_COUNT; place += VOICE.size) {
      if (!this.isSounding(place) || !this.has(place, note)) continue;
      this.changedAt[place] = ++this.flags[COUNT]!;
      this.write(place + VOICE.gate, 0);
    }
    // A single voice goes back to a key that is still down.
    this.fillFreeVoices(1);
  }

  /** Gives a pool's silent voices to the held notes that have none, newest first. */
  private fillFreeVoices(poolSize: number): void {
    const { pressedAt } = this;
    for (let last = -1, tries = 0; tries < poolSize; tries++) {
      let newest = -1;
      for (let note = 0; note < NOTES; note++) {
        const isNewer = pressedAt[note]! > (newest < 0 ? 0 : pressedAt[newest]!);
        if (isNewer && (last < 0 || pressedAt[note]! < pressedAt[last]!)) newest = note;
      }
      if (newest < 0) return;
      const place = this.chooseVoice(poolSize, (last = newest));
      if (!this.isSounding(place)) this.strike(place, newest);
    }
  }

  private write(place: number, value: number): void {
    if (this.offset >= 0) {
      const row = place * ROW;
      if (!this.changing[place]) this.rows.fill(this.values[place]!, row, row + ROW);
      this.changing[place] = 1;
      this.rows.fill(value, row + 1 + this.offset, row + ROW);
    }
    this.values[place] = value;
  }
}
