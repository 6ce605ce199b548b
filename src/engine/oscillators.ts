// All of this runs on the audio thread.
import { BLOCK, HEADER, OSCILLATOR } from '../wasm/layout';
import type { StateTable } from './loadable';
import { blocksIn, EASE } from './timing';

const {
  start: START,
  step: STEP,
  fixedPoint: FIXED_POINT,
  frequency: FREQUENCY,
  offset: OFFSET,
  blocksLeft: BLOCKS_LEFT,
} = OSCILLATOR;

/** In `blocksLeft`: it eases as soon as its frequency holds still. */
export const UNSETTLED = -1;

/** Hertz. Past this, no digit of a phase is left. */
const MAX_FREQUENCY = 1e15;
/** Cycles that an oscillator may go out of its way to stay in ratio with others, and seconds that any may. */
const DETOUR = { cycles: 2, seconds: 0.01 };
const EXTRA_TURNS = [0, -1, 1, -2, 2];

/** A little more than rounding can take off, so that a phase which should be on an edge is not just short of it. */
const LEAN = 2 ** -50;

const nearZero = (cycles: number): number => cycles - Math.round(cycles);

/**
 * The phases whose frequency is steady. Each is a formula of the clock, `frequency * t + offset`, so
 * no error adds up. A new frequency moves the offset, and not the phase; the offset then eases to 0.
 */
export class Oscillators {
  private readonly words: Int32Array;

  constructor(
    private readonly cells: Float64Array,
    private readonly states: StateTable,
  ) {
    this.words = new Int32Array(cells.buffer);
  }

  /** As at a fresh start. */
  reset(): void {
    const { cells } = this;
    const { cells: firstCells, frequencyCells } = this.states;
    for (let row = 0; row < frequencyCells.length; row++) {
      const cell = firstCells[row]!;
      const wanted = cells[frequencyCells[row]!]!;
      if (!(Math.abs(wanted) < Infinity)) cells[HEADER.fault] = 1;
      cells[cell + FREQUENCY] = Math.abs(wanted) < MAX_FREQUENCY ? wanted : 0;
      cells[cell + OFFSET] = cells[cell + BLOCKS_LEFT] = 0;
    }
  }

  /** Takes up the frequencies that the module has worked out, and starts easing those that have come to rest. */
  retune(): void {
    const { cells } = this;
    const { cells: firstCells, frequencyCells, wrapping, cycles } = this.states;
    this.startEasing();
    const time = cells[HEADER.position]! / cells[HEADER.rate]!;
    for (let row = 0; row < frequencyCells.length; row++) {
      const cell = firstCells[row]!;
      const wanted = cells[frequencyCells[row]!]!;
      if (wanted === cells[cell + FREQUENCY]) continue;
      if (!(Math.abs(wanted) < Infinity)) cells[HEADER.fault] = 1;
      const frequency = Math.abs(wanted) < MAX_FREQUENCY ? wanted : 0;
      if (frequency === cells[cell + FREQUENCY]) continue;
      const offset = cells[cell + OFFSET]! + (cells[cell + FREQUENCY]! - frequency) * time;
      // A count that ran faster than the samples means nothing, and may be too large ever to go on from.
      const meaningless = Math.abs(cells[cell + FREQUENCY]!) > cells[HEADER.rate]!;
      cells[cell + OFFSET] = row < wrapping ? nearZero(offset) : meaningless ? 0 : offset;
      cells[cell + FREQUENCY] = frequency;
      if (row < cycles) cells[cell + BLOCKS_LEFT] = UNSETTLED;
    }
  }

  /** Writes each start and step for the block at the header's position. */
  advance(): void {
    const { cells, words } = this;
    const { cells: firstCells, frequencyCells, wrapping } = this.states;
    const position = cells[HEADER.position]!;
    const rate = cells[HEADER.rate]!;
    const period = 1 / rate;
    for (let i = 0; i < frequencyCells.length; i++) {
      const cell = firstCells[i]!;
      const frequency = cells[cell + FREQUENCY]!;
      let product = frequency * position;
      // For a whole number of hertz the product is exact, so whole cycles come off it and take no digits with them.
      if (i < wrapping && Math.floor(frequency) === frequency) product -= Math.floor(product * period) * rate;
      const cycles = product / rate + cells[cell + OFFSET]!;
      const fraction = cycles - Math.floor(cycles);
      let step = frequency / rate;
      if (cells[cell + BLOCKS_LEFT]! > 0) {
        const share = cells[cell + OFFSET]! / cells[cell + BLOCKS_LEFT]!--;
        cells[cell + OFFSET]! -= share;
        step -= share / BLOCK;
      }
      cells[cell + START] = (i < wrapping ? fraction : cycles) + Math.abs(cycles) * LEAN;
      cells[cell + STEP] = step + Math.abs(step) * LEAN;
      words[2 * (cell + FIXED_POINT)] = Math.ceil(fraction * 2 ** 32 - 0.5);
      words[2 * (cell + FIXED_POINT) + 1] = Math.ceil((step - Math.floor(step)) * 2 ** 32);
    }
  }

  /**
   * If each went its own shortest way, a figure would roll as its parts eased. So they look for one
   * shift in time that explains their offsets, and undo that together: the figure then keeps its shape.
   */
  private startEasing(): void {
    const { cells } = this;
    const { cells: firstCells, cycles } = this.states;
    let slowest = -1;
    let resting = false;
    for (let i = 0; i < cycles; i++) {
      const cell = firstCells[i]!;
      if (cells[cell + BLOCKS_LEFT] !== UNSETTLED || !this.isResting(i)) continue;
      resting = true;
      const size = Math.abs(cells[cell + FREQUENCY]!);
      if (size > 0 && (slowest < 0 || size < Math.abs(cells[slowest + FREQUENCY]!))) slowest = cell;
    }
    if (!resting) return;
    let shift = 0;
    for (let k = 0, most = 0; slowest >= 0 && k < EXTRA_TURNS.length; k++) {
      const seconds = (nearZero(cells[slowest + OFFSET]!) + EXTRA_TURNS[k]!) / cells[slowest + FREQUENCY]!;
      let explained = 0;
      for (let i = 0; i < cycles; i++) if (this.isResting(i) && this.isExplained(i, seconds)) explained++;
      if (explained > most) {
        most = explained;
        shift = seconds;
      }
    }
    for (let i = 0; i < cycles; i++) {
      if (!this.isResting(i)) continue;
      const cell = firstCells[i]!;
      const way = this.isExplained(i, shift) ? cells[cell + FREQUENCY]! * shift : 0;
      cells[cell + OFFSET] = way + nearZero(cells[cell + OFFSET]! - way);
      cells[cell + BLOCKS_LEFT] = blocksIn(EASE, cells[HEADER.rate]!);
    }
  }

  private isResting(index: number): boolean {
    const { cells } = this;
    const cell = this.states.cells[index]!;
    const frequencyCell = this.states.frequencyCells[index]!;
    return (
      cells[cell + BLOCKS_LEFT] === UNSETTLED &&
      !(Math.abs(cells[frequencyCell]! - cells[cell + FREQUENCY]!) > 0)
    );
  }

  private isExplained(index: number, seconds: number): boolean {
    const cell = this.states.cells[index]!;
    const way = this.cells[cell + FREQUENCY]! * seconds;
    const near = Math.abs(way) <= DETOUR.cycles || Math.abs(seconds) <= DETOUR.seconds;
    return near && Math.abs(nearZero(this.cells[cell + OFFSET]! - way)) < 1e-4;
  }
}
