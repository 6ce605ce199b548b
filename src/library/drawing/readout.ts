// Draws a changing number as text.
import {
  abs,
  add,
  atMost,
  clamp,
  div,
  equal,
  floor,
  less,
  min,
  mod,
  mul,
  round,
  select,
  sub,
} from '../../graph/arithmetic';
import { search } from '../../graph/choice';
import { inSlots, CURRENT } from '../../graph/cycle';
import { table } from '../../graph/fold';
import type { Point } from '../../graph/point';
import { signal, type Signal } from '../../graph/signal';
import { unwrapped } from '../kernels/jumps';
import { rememberAll } from '../kernels/state';
import { firstDraft } from './drafts';
import { type Font, shifted } from './font';
import { routeTableOf, RouteTables } from './route-tables';
import { extruded } from './typeset';
import { type Polyline, wireOf } from './wire';

export const NUMERALS = '0123456789.-';
const [POINT, MINUS] = [NUMERALS.indexOf('.'), NUMERALS.indexOf('-')];
/** A number that needs more digits shows as all nines. */
export const MAX_DIGITS = 9;
const POWERS = Array.from({ length: MAX_DIGITS }, (_, i) => 10 ** i);
/** The steps in each character's table, and the samples that a character is likely to get. */
const [STEPS, SAMPLES] = [512, 128];
/** The gap between characters, in heights of a capital. */
const GAP = 0.15;

export interface Numerals {
  readonly routeTables: RouteTables;
  readonly strokes: readonly (readonly Polyline[])[];
  /** Each character is drawn for the same time, so one with a shorter path is dimmed in proportion. */
  readonly brightness: readonly number[];
  /** The distance from one character to the next. */
  readonly pitch: number;
}

/** The font must have all of `NUMERALS`. */
export function numeralsOf(font: Font, depth: number): Numerals {
  const lines = Array.from(NUMERALS, (numeral) => font.set(numeral));
  const strokes = lines.map((line) => shifted(line.strokes, -line.width / 2, -0.5));
  const routeTables = strokes.map((centred) =>
    routeTableOf(firstDraft(depth === 0 ? wireOf(centred) : extruded(centred, depth)), () => STEPS, SAMPLES),
  );
  const longest = Math.max(...routeTables.map(({ length }) => length));
  return {
    routeTables: new RouteTables(routeTables, { solid: depth !== 0, coloured: false }),
    strokes,
    brightness: routeTables.map(({ length }) => length / longest),
    pitch: Math.max(...lines.map(({ width }) => width)) + GAP,
  };
}

/** Samples a value as each cycle begins, so that a cycle never shows half of one number and half of the next. */
const onceACycle = (value: Signal): Signal =>
  rememberAll('readout', 2, ([last, begun]) => {
    const held = select(mul(begun!, unwrapped(CURRENT.position)), last!, value);
    return { next: [held, signal(1)], result: held };
  });

/** Draws a number, in heights of a capital. `align` is the share of its width that lies left of x = 0. */
export function readout(
  value: Signal,
  decimals: number,
  align: number,
  { routeTables, brightness, pitch }: Numerals,
  marked: (shape: Point, numeral: Signal) => Point,
): Point {
  // A feedback loop discards a huge value, so it is clamped first. Anything past this limit shows as nines anyway.
  const held = onceACycle(clamp(value, -(10 ** MAX_DIGITS), 10 ** MAX_DIGITS));
  const units = min(round(mul(abs(held), 10 ** decimals)), 10 ** MAX_DIGITS - 1);
  const sign = mul(less(held, 0), less(0, units));
  const wholes = add(search(POWERS.slice(decimals).map(signal), units), 1);
  const count = add(add(sign, wholes), decimals && decimals + 1);
  return inSlots(count, (cycle, slot) => {
    // Counted from the right, from 0.
    const column = sub(sub(count, 1), slot);
    const power = decimals === 0 ? column : sub(column, less(decimals, column));
    const digit = mod(floor(div(add(units, 0.5), table(POWERS, power))), 10);
    const isPoint = decimals === 0 ? 0 : equal(column, decimals);
    const numeral = select(atMost(sign, slot), select(isPoint, POINT, digit), MINUS);
    const shape = marked(routeTables.read(numeral, cycle), numeral);
    const along = mul(pitch, sub(add(slot, 0.5), mul(align, count)));
    return { ...shape, x: add(shape.x, along), brightness: table(brightness, numeral) };
  }) as Point;
}
