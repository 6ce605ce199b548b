import { BLOCK, CONTROL, HEADER, LINE, OSCILLATOR, type State } from '../wasm/layout';
import { firstIndexes } from './controls';
import type { Channels, Deck } from './deck';
import { matchControls, matchStates } from './matching';
import { UNSETTLED } from './oscillators';
import { FADE } from './timing';

/** From 0 to 1, with no corner at either end. */
const smooth = (progress: number): number =>
  progress <= 0 ? 0 : progress >= 1 ? 1 : progress ** 2 * (3 - 2 * progress);

/**
 * How one deck takes over from another. Making it allocates, and happens when a program is loaded.
 * Its methods run on the audio thread, and do not.
 */
export class Handover {
  /** For each number in the new controls, the index of the one that it continues, or -1. */
  readonly controls: number[] = [];
  private readonly pairs: readonly { readonly before: State; readonly after: State }[];
  private readonly lines: readonly { readonly before: State | undefined; readonly after: State }[];
  /** Samples. */
  readonly length: number;

  constructor(
    readonly from: Deck,
    readonly to: Deck,
  ) {
    const states = matchStates(from.program.layout.states, to.program.layout.states);
    this.pairs = [...states].map(([after, before]) => ({ before, after }));
    this.lines = [...to.lines.keys()].map((after) => ({ before: states.get(after), after }));
    this.length = Math.round(FADE * to.cells[HEADER.rate]!);

    const matches = matchControls(from.program.controls, to.program.controls);
    const indexes = firstIndexes(from.program.controls);
    for (const control of to.program.controls) {
      const earlier = matches.get(control);
      this.controls.push(...control.values.map((_, i) => (earlier ? indexes.get(earlier)! + i : -1)));
    }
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

  /** Gives the new deck the old one's clock and state. */
  begin(): void {
    const { from, to, controls, pairs } = this;
    to.cells[HEADER.position] = from.cells[HEADER.position]!;
    for (let i = 0; i < controls.length; i++) {
      const cell = to.controlCell(i);
      const target = to.cells[cell + CONTROL.target]!;
      const source = controls[i]! < 0 ? undefined : from.controlCell(controls[i]!);
      for (let field = 0; field < CONTROL.size; field++) {
        to.cells[cell + field] =
          source !== undefined ? from.cells[source + field]! : field === CONTROL.blocksLeft ? 0 : target;
      }
      to.aim(i, target);
    }
    to.settle();
    to.cells[HEADER.untuned] = 2;
    for (let i = 0; i < pairs.length; i++) this.transfer(pairs[i]!.before, pairs[i]!.after);
  }

  /**
   * Mixes the blocks that both decks have just rendered, `elapsed` samples into the fade. False if
   * there was nothing to mix: the two were the same.
   */
  mix(elapsed: number, into: Channels): boolean {
    let differs = false;
    for (let channel = 0; channel < into.length; channel++) {
      const before = this.from.channels[channel]!;
      const after = this.to.channels[channel]!;
      const mixed = into[channel]!;
      for (let i = 0; i < BLOCK; i++) {
        differs ||= after[i] !== before[i];
        mixed[i] = before[i]! + (after[i]! - before[i]!) * smooth((elapsed + i + 1) / this.length);
      }
    }
    for (let i = 0; i < this.lines.length; i++)
      this.mixLine(this.lines[i]!.before, this.lines[i]!.after, elapsed);
    return differs;
  }

  private transfer(before: State, after: State): void {
    const { from, to } = this;
    const { cell } = after;
    if (after.kind === 'line') {
      this.copyLine(before, after);
    } else if (after.kind === 'number') {
      to.cells[cell] = from.phaseOf(before);
    } else if (before.kind === 'oscillator') {
      for (let field = 0; field < OSCILLATOR.size; field++)
        to.cells[cell + field] = from.cells[before.cell + field]!;
    } else {
      to.cells[cell + OSCILLATOR.frequency] = 0;
      to.cells[cell + OSCILLATOR.offset] = from.cells[before.cell]!;
      to.cells[cell + OSCILLATOR.blocksLeft] = after.role === 'cycle' ? UNSETTLED : 0;
    }
  }

  /** A longer line is silent where the old one does not reach, so the oldest of what it gets is faded in. */
  private copyLine(before: State, after: State): void {
    const source = this.from.lines.get(before)!;
    const ring = this.to.lines.get(after)!;
    const count = Math.min(source.length, ring.length);
    let read = (this.from.words[2 * before.cell + LINE.head]! + source.length - count) % source.length;
    for (let i = 0; i < count; i++) {
      ring[i] = source[read]!;
      if (++read === source.length) read = 0;
    }
    const fade = count < ring.length ? Math.min(this.length, count) : 0;
    for (let i = 0; i < fade; i++) ring[i]! *= smooth(i / fade);
    this.to.words[2 * after.cell + LINE.head] = count % ring.length;
  }

  /** What goes into a delay is faded like the outputs. Otherwise the edit would come out of it later, as a click. */
  private mixLine(before: State | undefined, after: State, elapsed: number): void {
    const source = before && this.from.lines.get(before);
    const ring = this.to.lines.get(after)!;
    const sourceHead = before ? this.from.words[2 * before.cell + LINE.head]! : 0;
    const head = this.to.words[2 * after.cell + LINE.head]!;
    for (let i = 0; i < BLOCK; i++) {
      const old = source ? source[(sourceHead + source.length - BLOCK + i) % source.length]! : 0;
      const index = (head + ring.length - BLOCK + i) % ring.length;
      ring[index] = old + (ring[index]! - old) * smooth((elapsed + i + 1) / this.length);
    }
  }
}
