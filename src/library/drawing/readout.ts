// A number that changes, as text.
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
import { trackOf, Tracks } from './tracks';
import { extruded } from './typeset';
import { wireOf } from './wire';

export const FIGURES = '0123456789.-';
const [POINT, MINUS] = [FIGURES.indexOf('.'), FIGURES.indexOf('-')];
/** A number that needs more shows as all nines. */
export const MAX_DIGITS = 9;
const POWERS = Array.from({ length: MAX_DIGITS }, (_, i) => 10 ** i);
/** In the track of each figure, and the samples that it is likely to get. */
const [STEPS, SAMPLES] = [512, 128];
/** Between figures, in heights of a capital. */
const GAP = 0.15;

export interface Figures {
  readonly tracks: Tracks;
  /** Each has the same time, so a short one is dimmed by as much. */
  readonly brightness: readonly number[];
  /** From one to the next. */
  readonly pitch: number;
}

/** For a font that has all of `FIGURES`. */
export function figuresOf(font: Font, depth: number): Figures {
  const lines = Array.from(FIGURES, (figure) => font.set(figure));
  const tracks = lines.map(({ strokes, width }) => {
    const centred = shifted(strokes, -width / 2, -0.5);
    return trackOf(
      firstDraft(depth === 0 ? wireOf(centred) : extruded(centred, depth)),
      () => STEPS,
      SAMPLES,
    );
  });
  const longest = Math.max(...tracks.map(({ length }) => length));
  return {
    tracks: new Tracks(tracks, { solid: depth !== 0, coloured: false }),
    brightness: tracks.map(({ length }) => length / longest),
    pitch: Math.max(...lines.map(({ width }) => width)) + GAP,
  };
}

/** Taken as each cycle begins, so that a cycle never shows half of one number and half of the next. */
const onceACycle = (value: Signal): Signal =>
  rememberAll('readout', 2, ([last, begun]) => {
    const held = select(mul(begun!, unwrapped(CURRENT.position)), last!, value);
    return { next: [held, signal(1)], result: held };
  });

/** In heights of a capital. `align` is the share of it that lies left of x = 0. */
export function readout(
  value: Signal,
  decimals: number,
  align: number,
  { tracks, brightness, pitch }: Figures,
): Point {
  // A loop lets a huge number go, and any past this shows as nines.
  const held = onceACycle(clamp(value, -(10 ** MAX_DIGITS), 10 ** MAX_DIGITS));
  const units = min(round(mul(abs(held), 10 ** decimals)), 10 ** MAX_DIGITS - 1);
  const sign = mul(less(held, 0), less(0, units));
  const wholes = add(search(POWERS.slice(decimals).map(signal), units), 1);
  const count = add(add(sign, wholes), decimals && decimals + 1);
  return inSlots(count, ({ position }, slot) => {
    // Counted from the right, from 0.
    const column = sub(sub(count, 1), slot);
    const power = decimals === 0 ? column : sub(column, less(decimals, column));
    const digit = mod(floor(div(add(units, 0.5), table(POWERS, power))), 10);
    const isPoint = decimals === 0 ? 0 : equal(column, decimals);
    const figure = select(atMost(sign, slot), select(isPoint, POINT, digit), MINUS);
    const shape = tracks.read(figure, position);
    const along = mul(pitch, sub(add(slot, 0.5), mul(align, count)));
    return { ...shape, x: add(shape.x, along), brightness: table(brightness, figure) };
  }) as Point;
}
