import { BLOCK, CONTROL, HEADER, HUGE, OSCILLATOR } from '../wasm/layout';
import { BRIGHTNESS, type Channels, HEARD, SPEAKERS } from './channels';
import { firstIndexes } from './controls';
import type { Instance } from './instance';
import { LineTransfer } from './lines';
import { match } from './matching';
import { UNSETTLED } from './oscillators';
import type { Steps } from './steps';
import { FADE, smooth } from './timing';

/** A figure of this size is no figure. */
const BLOWN_UP = 1e6;

/** The new instance's share of each sample of a block. */
const SHARES = new Float64Array(BLOCK);

/**
 * How one instance takes over from another. Planning it allocates, and happens when a program is loaded.
 * `begin` and `mix` run on the audio thread, and do not.
 */
export class Transition {
  /** For each number in the new controls, the index of the one that it continues, or -1. */
  readonly controls: number[];
  readonly lines: LineTransfer;
  /** Samples. */
  readonly length: number;
  /** Set while the block that is due comes before the new instance's first, as it does if the old one has a lead. */
  private isEarly = false;

  static *plan(from: Instance, to: Instance): Steps<Transition> {
    const [before, after] = [from.program.rankings, to.program.rankings];
    const states = yield* match(before.states, after.states);
    return new Transition(from, to, states, yield* match(before.controls, after.controls));
  }

  /** `states` and `controls` give, for each of the new instance's, the old one that it continues, or -1. */
  private constructor(
    readonly from: Instance,
    readonly to: Instance,
    private readonly states: Int32Array,
    controls: Int32Array,
  ) {
    this.length = Math.round((FADE * to.cells[HEADER.rate]!) / to.factor);
    const sources = to.lines.map((_, i) =>
      this.isSpoilt(to.firstLine + i) ? undefined : from.lines[states[to.firstLine + i]! - from.firstLine],
    );
    this.lines = new LineTransfer(from, to, sources, this.length);
    const firsts = firstIndexes(from.program.controls);
    this.controls = to.program.controls.flatMap(({ values }, control) =>
      values.map((_, i) => (controls[control]! < 0 ? -1 : firsts[controls[control]!]! + i)),
    );
  }

  /** Where the text of a control has not changed, the new one stays where the old was set. */
  keepTargets(): void {
    const { from, to } = this;
    const written = from.program.controls.flatMap(({ values }) => values);
    const numbers = to.program.controls.flatMap(({ values, min, max }) =>
      values.map((value) => ({ value, min, max })),
    );
    numbers.forEach(({ value, min, max }, i) => {
      const earlier = this.controls[i]!;
      if (earlier < 0) return;
      const old = from.controlCell(earlier);
      const isInRange = (field: number): boolean =>
        from.cells[old + field]! >= min && from.cells[old + field]! <= max;
      if (!isInRange(CONTROL.value)) this.controls[i] = -1;
      if (value === written[earlier] && isInRange(CONTROL.target))
        to.aim(i, from.cells[old + CONTROL.target]!);
    });
  }

  /** Gives the new instance the old one's clock and state, and renders its first block. */
  begin(): void {
    const { from, to, controls } = this;
    to.cells[HEADER.position] = from.position * to.factor;
    for (let i = 0; i < controls.length; i++) {
      const cell = to.controlCell(i);
      const target = to.cells[cell + CONTROL.target]!;
      const source = controls[i]! < 0 ? undefined : from.controlCell(controls[i]!);
      for (let field = 0; field < CONTROL.size; field++) {
        to.cells[cell + field] =
          source !== undefined ? from.cells[source + field]! : field === CONTROL.blocksLeft ? 0 : target;
      }
      this.recount(cell + CONTROL.blocksLeft);
      to.aim(i, target);
    }
    to.settle();
    to.cells[HEADER.untuned] = 2;
    this.transferStates();
    to.render(true);
    this.isEarly = from.lead > 0;
  }

  /**
   * Mixes the blocks that both instances have just rendered, `elapsed` samples into the fade. False if
   * the two beams were the same.
   */
  mix(elapsed: number, into: Channels): boolean {
    for (let i = 0; i < BLOCK; i++) SHARES[i] = smooth((elapsed + i + 1) / this.length);
    let differs = false;
    for (let channel = 0; channel < SPEAKERS; channel++) {
      const before = this.from.channels[channel]!;
      const after = this.to.channels[channel]!;
      const mixed = into[channel]!;
      for (let i = 0; i < BLOCK; i++) {
        differs ||= channel < HEARD && SHARES[i]! > 0 && after[i] !== before[i];
        mixed[i] = before[i]! + (after[i]! - before[i]!) * SHARES[i]!;
      }
    }
    if (this.from.program.retraces && this.to.program.retraces) this.blankRetracing(into[BRIGHTNESS]!);
    if (!this.isEarly) this.lines.mix(SHARES);
    this.isEarly = false;
    return differs;
  }

  /** Where only one of the beams is on its line, their mix is on neither's. */
  private blankRetracing(mixed: Float32Array): void {
    const before = this.from.channels[BRIGHTNESS]!;
    const after = this.to.channels[BRIGHTNESS]!;
    for (let i = 0; i < BLOCK; i++) {
      if ((before[i] === 0 && SHARES[i]! < 1) || (after[i] === 0 && SHARES[i]! > 0)) mixed[i] = 0;
    }
  }

  /** Turns a count of the old module's blocks, in a cell of the new one, into as long a count of its own. */
  private recount(cell: number): void {
    const { cells, factor } = this.to;
    if (cells[cell]! > 0) cells[cell] = Math.ceil((cells[cell]! * factor) / this.from.factor);
  }

  /** Whether a mistyped number has blown up the state that this row continues, and the edit changes what made it. */
  private isSpoilt(row: number): boolean {
    const { from, to } = this;
    const earlier = this.states[row]!;
    const { cells, details, frequencyCells } = from.program.states;
    if (earlier < frequencyCells.length || details[earlier] === to.program.states.details[row]) return false;
    return (
      Math.max(from.cells[HEADER.peak]!, from.cells[HEADER.heardPeak]!) > BLOWN_UP ||
      (earlier < from.firstLine && Math.abs(from.cells[cells[earlier]!]!) > HUGE)
    );
  }

  private transferStates(): void {
    const { from, to, states } = this;
    const { cells: oldCells, frequencyCells: oldOscillators } = from.program.states;
    const { cells: newCells, frequencyCells: oscillators, cycles } = to.program.states;
    const { cells, firstLine } = to;
    for (let row = 0; row < firstLine; row++) {
      const earlier = states[row]!;
      if (earlier < 0) continue;
      const cell = newCells[row]!;
      const old = oldCells[earlier]!;
      if (row >= oscillators.length) {
        if (!this.isSpoilt(row)) from.copyPhase(earlier, cells, cell);
      } else if (earlier < oldOscillators.length) {
        cells[cell + OSCILLATOR.frequency] = from.cells[old + OSCILLATOR.frequency]!;
        cells[cell + OSCILLATOR.offset] = from.cells[old + OSCILLATOR.offset]!;
        cells[cell + OSCILLATOR.blocksLeft] = from.cells[old + OSCILLATOR.blocksLeft]!;
        this.recount(cell + OSCILLATOR.blocksLeft);
      } else {
        cells[cell + OSCILLATOR.frequency] = 0;
        cells[cell + OSCILLATOR.offset] = from.cells[old]!;
        cells[cell + OSCILLATOR.blocksLeft] = row < cycles ? UNSETTLED : 0;
      }
    }
  }
}
