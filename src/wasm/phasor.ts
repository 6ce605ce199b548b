// The sine and cosine of a steady oscillator, by turning a table: with θ the phase at the start of the
// block and δ the step, sin(θ + iδ) = sin θ cos iδ + cos θ sin iδ. That is 5 operations, where a polynomial is 19.
import { blockBytes, loadPairs } from './format';
import { type Code, control, f32x4, f64x2, i32, i32x4, v128 } from './instructions';
import { BLOCK, CELL, OSCILLATOR } from './layout';
import type { BlockLoop } from './loop';
import { cosine, sine } from './maths';
import type { Module, Shared } from './module';
import { sweep } from './passes';

/** Bytes into a phasor. `step` is the δ that the table was made for, and `table` holds cos iδ and sin iδ, four of each in turn. */
export const PHASOR = { sin: 0, cos: 4, step: 8, made: 12, table: 64 } as const;

/** A centred one has its θ in the middle of the block, between two samples, and a table for the later half. */
export type PhasorKind = 'whole' | 'centred';

const tableBytes = (kind: PhasorKind): number => blockBytes('f32x4') * (kind === 'whole' ? 2 : 1);

const update = (kind: PhasorKind): Shared => ({
  name: `${kind} phasor`,
  parameters: ['i32', 'i32'],
  write(lanes, fixedPoint, phasor) {
    const { hold, image, mul, routine } = lanes;
    const words = (...values: number[]): Code => v128.load(image.put(Int32Array, values));
    // Read as signed, a fraction of a cycle in 32 bits is an angle within half a turn of 0.
    const turns = (fraction: Code): Code => hold(mul(f32x4.fromI32x4(fraction), 2 ** -32));
    const step = i32.load(4, fixedPoint);
    /** The angle of some whole steps, and for a centred phasor of half a step more. */
    const angleOf = (steps: Code): Code => {
      const whole = i32x4.mul(steps, i32x4.splat(step));
      return kind === 'whole' ? whole : i32x4.add(whole, i32x4.splat(i32.shiftRight(step, i32.constant(1))));
    };

    const start = f32x4.loadSplat(0, fixedPoint);
    const origin =
      kind === 'whole' ? start : i32x4.add(start, angleOf(image.splat(Int32Array, BLOCK / 2 - 1)));
    // A quarter turn on, the sine is the cosine.
    const both = sine(lanes, turns(i32x4.add(origin, words(0, 2 ** 30, 0, 0))));
    routine.write(
      f64x2.storeLane(0, PHASOR.sin, both, phasor),
      control.branchIf(
        i32.and(i32.load(PHASOR.made, phasor), i32.equal(step, i32.load(PHASOR.step, phasor))),
      ),
      i32.store(PHASOR.step, step, phasor),
      i32.store(PHASOR.made, i32.constant(1), phasor),
    );
    sweep(routine, tableBytes(kind), 32, (index) => {
      const samples = i32x4.add(i32x4.splat(i32.shiftRight(index, i32.constant(3))), words(0, 1, 2, 3));
      const angles = turns(angleOf(samples));
      routine.write(v128.store(PHASOR.table, cosine(lanes, angles), i32.add(phasor, index)));
      routine.write(v128.store(PHASOR.table + 16, sine(lanes, angles), i32.add(phasor, index)));
    });
  },
});

/** Gives an oscillator a phasor that is brought up to date before each block. Returns its address. */
export function addPhasor(module: Module, oscillator: number, kind: PhasorKind): number {
  // The odd size keeps many phasors from all landing in one set of the cache.
  const address = module.image.reserve(PHASOR.table + tableBytes(kind));
  const fixedPoint = oscillator + OSCILLATOR.fixedPoint * CELL;
  module.prepare(module.call(update(kind), 'f32x4', i32.constant(fixedPoint), i32.constant(address)));
  return address;
}

/** Rounding may carry it a little past ±1. */
export function readPhasor(loop: BlockLoop, address: number, wave: 'sin' | 'cos'): Code {
  const { add, mul, sub } = loop.lanes.f32x4;
  const [sin, cos, across, up] = loop.once(`phasor ${address}`, () => [
    ...[PHASOR.sin, PHASOR.cos].map((field) => loop.routine.invariant(f32x4.loadSplat(address + field))),
    ...loadPairs(address + PHASOR.table, loop.place),
  ]) as [Code, Code, Code, Code];
  return wave === 'sin' ? add(mul(sin, across), mul(cos, up)) : sub(mul(cos, across), mul(sin, up));
}
