// The nodes that follow the clock. Operands are held.
import { load, NARROW, type Parts, SINGLE, type VectorFormat } from './format';
import { type Code, f32x4, f64x2, i32, i32x4, v128 } from './instructions';
import { BLOCK, CELL, HEADER, HUGE, OSCILLATOR } from './layout';
import type { BlockLoop } from './loop';

export const RATE = f64x2.loadSplat(HEADER.rate * CELL);
export const POSITION = f64x2.loadSplat(HEADER.position * CELL);
const INDEXES = Array.from({ length: BLOCK }, (_, i) => i);

/** Each sample's place in the block, as float64. */
function indexes(loop: BlockLoop, format: VectorFormat): Parts {
  const address = loop.module.image.share('indexes', Float64Array, INDEXES);
  return loop.once('indexes', () => load({ type: 'f64x2', address }, loop.place, format));
}

/** Each sample's number since the start, as float64. */
export const counts = (loop: BlockLoop, format: VectorFormat): Parts =>
  indexes(loop, format).map((index) => f64x2.add(POSITION, index));

export const time = (loop: BlockLoop, format: VectorFormat): Parts =>
  counts(loop, format).map((count) => f64x2.div(count, RATE));

/** In 32-bit integers, which wrap as a phase does, rounded up to the 24 bits that a float32 has. */
function narrowOscillator(loop: BlockLoop, address: number): Code {
  const { image } = loop.module;
  const start = address + OSCILLATOR.fixedPoint * CELL;
  const index = v128.load(image.share('indexes', Int32Array, INDEXES), loop.place.f32x4);
  const phase = i32x4.add(f32x4.loadSplat(start), i32x4.mul(f32x4.loadSplat(start + 4), index));
  const top = i32x4.shiftRight(i32x4.add(phase, image.splat(Int32Array, 255)), i32.constant(8));
  return loop.lanes.f32x4.mul(f32x4.fromI32x4(top), 2 ** -24);
}

/** It errs upward in either format, so that a sample which falls on the edge of a slot is in the new one. */
export function oscillator(loop: BlockLoop, format: VectorFormat, address: number, wraps: boolean): Parts {
  if (format === NARROW) return [narrowOscillator(loop, address)];
  const { add, fract, hold, mul } = loop.lanes.f64x2;
  const field = (name: keyof typeof OSCILLATOR): Code =>
    loop.routine.invariant(f64x2.loadSplat(address + OSCILLATOR[name] * CELL));
  const cycles = indexes(loop, format).map((index) => add(field('start'), mul(field('step'), index)));
  return wraps ? cycles.map((each) => fract(hold(each))) : cycles;
}

/**
 * The sum of a frequency over all earlier samples. It comes and goes as float64. Unless `exposed`, it is wrapped only between blocks.
 * `forward` says that the frequency is finite and not negative.
 */
export function runningPhase(
  loop: BlockLoop,
  format: VectorFormat,
  address: number,
  frequency: Parts,
  { wraps, exposed, forward }: Record<'wraps' | 'exposed' | 'forward', boolean>,
): Parts {
  const { add, code, div, floor, fract, hold, sub } = loop.lanes.f64x2;
  const wrap = (cycles: Code): Code => (forward ? sub(cycles, floor(cycles)) : fract(cycles));
  const sum = loop.carry(address, wraps ? fract : (count) => loop.within(HUGE, count));
  const rate = loop.routine.invariant(RATE);
  const steps = frequency.map((hertz) => div(hertz, rate));
  return (forward ? steps.map(hold) : loop.finite(steps)).map((step) => {
    const within = format === SINGLE ? code(0) : v128.shuffle([0, 1, 4, 5], code(0), step);
    const both = format === SINGLE ? step : add(step, v128.shuffle([2, 3, 0, 1], step));
    const cycles = hold(add(sum.value, within));
    loop.routine.write(sum.set(add(sum.value, both)));
    return exposed && wraps ? wrap(cycles) : cycles;
  });
}
