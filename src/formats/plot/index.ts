import type { Samples } from '../../engine/engine';
import { type Place, simplifyFlat } from '../../library/drawing/simplify';

/** By the bits of red, green and blue. Paper is white, so a white beam is a black pen. */
const PENS = [undefined, 'blue', 'green', 'cyan', 'red', 'magenta', 'orange', 'black'] as const;
/** The part of the brightest stroke's light under which the pen is up. */
const FAINT = 0.1;
/** Signal units. A shorter retracing, such as a crossing, is quicker drawn than skipped. */
const WORTH_LIFTING = 0.03;
/** Signal units that a line may stray from its samples. */
const TOLERANCE = 2e-4;

/** For each sample, the pen of the stroke that arrives at it, or 0 for none. */
function pensOf({ x, y, brightness, r, g, b }: Samples): Uint8Array {
  const colourAt = (i: number): number[] => [r, g, b].map((colour) => brightness[i]! * (colour?.[i] ?? 1));
  const brightest = x.reduce((most, _, i) => Math.max(most, ...colourAt(i)), 0);
  const inside = (i: number): boolean => Math.abs(x[i]!) <= 1 && Math.abs(y[i]!) <= 1;
  return Uint8Array.from(x, (_, i) => {
    const colour = colourAt(i);
    const level = Math.max(...colour);
    if (i === 0 || level <= FAINT * brightest || !inside(i - 1) || !inside(i)) return 0;
    return colour.reduce((bits, each) => 2 * bits + Number(each > level / 2), 0);
  });
}

/** What one pen draws, with nothing drawn twice. */
function* strokesOf({ x, y }: Samples, pens: Uint8Array, pen: number): Generator<Place[]> {
  const paper = new Paper();
  let stroke: Place[] = [];
  /** The points since the stroke was last on clean paper, and their length. */
  let retraced: Place[] = [];
  let length = 0;
  for (let i = 1; i <= pens.length; i++) {
    const down = pens[i] === pen;
    if (down) {
      const from: Place = [x[i - 1]!, y[i - 1]!];
      const to: Place = [x[i]!, y[i]!];
      if (paper.draw(from, to)) {
        if (stroke.length === 0) stroke.push(from);
        for (const place of retraced) stroke.push(place);
        stroke.push(to);
        [retraced, length] = [[], 0];
      } else if (stroke.length > 0) {
        retraced.push(to);
        length += Math.hypot(to[0] - from[0], to[1] - from[1]);
      }
    } else if (pens[i - 1] === pen) {
      paper.lift();
    }
    if (stroke.length > 0 && (!down || length > WORTH_LIFTING)) {
      // It runs on into the old ink, so that a closed figure has no gap.
      yield stroke.concat(retraced);
      [stroke, retraced, length] = [[], [], 0];
    }
  }
}

/** A drawing for a pen plotter: unfilled lines on a square of `size` millimetres, with a layer for each pen. */
export function* plotSvg(samples: Samples, { size = 200 }: { size?: number } = {}): Generator<string> {
  const millimetres = (value: number): number => Number((((value + 1) * size) / 2).toFixed(3));
  const pens = pensOf(samples);
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${size}mm" height="${size}mm" viewBox="0 0 ${size} ${size}"`;
  yield ' fill="none" stroke-width="0.35" stroke-linecap="round" stroke-linejoin="round">\n';
  for (const [pen, colour] of PENS.entries()) {
    if (!colour || !pens.includes(pen)) continue;
    yield `<g id="${colour}" stroke="${colour}">\n`;
    for (const stroke of strokesOf(samples, pens, pen)) {
      const points = simplifyFlat(stroke, TOLERANCE).map(([x, y]) => `${millimetres(x)},${millimetres(-y)}`);
      yield `<polyline points="${points.join(' ')}"/>\n`;
    }
    yield '</g>\n';
  }
  yield '</svg>\n';
}

/** Cells along each side of the square from -1 to 1. On a sheet of 200 mm, one is a tenth of a millimetre. */
const CELLS = 2000;
/** Cells. Ink that was laid within this much travel is the stroke's own, and does not make it a retracing. */
const WET = 4;
/** Cells. A line that adds so little to old ink is the same line, sampled at other places. */
const SLIVER = 4;
/** The sheet has a margin of one cell, so that every cell has eight neighbours. */
const ROW = CELLS + 3;

/** Remembers where one pen has been. */
class Paper {
  /** How far the pen had gone when it first came to each cell, or 0. */
  private readonly ink = new Float32Array(ROW * ROW);
  private travel = 1;

  /** Draws a line inside ±1. Returns whether it shows. */
  draw([fromX, fromY]: Place, [toX, toY]: Place): boolean {
    const length = (Math.hypot(toX - fromX, toY - fromY) * CELLS) / 2;
    const steps = Math.max(1, Math.ceil(length));
    const cellOf = (value: number): number => Math.round(((value + 1) * CELLS) / 2) + 1;
    const fresh: number[] = [];
    let bare = 0;
    for (let step = 1; step <= steps; step++) {
      const part = step / steps;
      const cell = cellOf(fromY + (toY - fromY) * part) * ROW + cellOf(fromX + (toX - fromX) * part);
      const travel = this.travel + length * part;
      if (!this.isInked(cell, travel - WET)) bare++;
      fresh.push(cell, travel);
    }
    this.travel += length;
    const clean = bare === steps || bare > SLIVER;
    // A line that is left out leaves no ink, or a figure that drifts slowly would never be drawn again.
    if (clean) for (let i = 0; i < fresh.length; i += 2) this.ink[fresh[i]!] ||= fresh[i + 1]!;
    return clean;
  }

  /** All the ink so far is dry when the pen comes down again. */
  lift(): void {
    this.travel += 2 * WET;
  }

  private isInked(cell: number, before: number): boolean {
    for (let row = cell - ROW; row <= cell + ROW; row += ROW) {
      for (let near = row - 1; near <= row + 1; near++)
        if (this.ink[near]! > 0 && this.ink[near]! < before) return true;
    }
    return false;
  }
}
