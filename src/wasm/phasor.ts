// The sine and cosine of a steady oscillator, by turning a table: with θ the phase at the start of the
// block and δ the step, sin(θ + iδ) = sin θ cos iδ + cos θ sin iδ. That is 5 operations, where a polynomial is 19.
import { blockBytes, loadPairs } from './format';
import type { Lanes } from './lanes';
import { CELL, OSCILLATOR } from './layout';
import type { Loop } from './loop';
import { cosine, sine } from './maths';
import type { Module } from './module';
import { at, type Code } from './routine';

/**
 * Bytes into a phasor. `step` is the δ that the table was made for, and `table` holds cos iδ and
 * sin iδ, four of each in turn. The odd size keeps many phasors from all landing in one set of the cache.
 */
const PHASOR = { sin: 0, cos: 4, step: 8, made: 12, table: 64, size: 64 + 2 * blockBytes('f32x4') } as const;

/** Gives an oscillator a phasor that is brought up to date before each block. Returns its address. */
export function addPhasor(module: Module, oscillator: number): number {
  const address = module.image.reserve(PHASOR.size);
  const declarations = '(param $oscillator i32) (param $phasor i32) (local $step i32) (local $at i32)';
  const args = [oscillator + OSCILLATOR.fixedPoint * CELL, address].map((each) => `(i32.const ${each})`);
  module.run('prepare', module.call('phasor', 'f32x4', declarations, writeUpdate, ...args));
  return address;
}

function writeUpdate(lanes: Lanes): void {
  const { hold, image, integer, mul, routine } = lanes;
  const field = (name: keyof typeof PHASOR): Code => `offset=${PHASOR[name]} (local.get $phasor)`;
  const words = (...values: number[]): Code =>
    `(v128.load ${at(image.constant(`words ${values.join()}`, () => Int32Array.from(values)))})`;
  // Read as signed, a fraction of a cycle in 32 bits is an angle within half a turn of 0.
  const turns = (fraction: Code): Code => hold(mul(`(f32x4.convert_i32x4_s ${fraction})`, 2 ** -32));

  // A quarter turn on, the sine is the cosine.
  const start = turns(integer('add', '(v128.load32_splat (local.get $oscillator))', words(0, 2 ** 30, 0, 0)));
  routine.write(`(v128.store64_lane 0 (local.get $phasor) ${sine(lanes, start)})
    (local.set $step (i32.load offset=4 (local.get $oscillator)))
    (br_if 0 (i32.and (i32.load ${field('made')}) (i32.eq (local.get $step) (i32.load ${field('step')}))))
    (i32.store ${field('step')} (local.get $step))
    (i32.store ${field('made')} (i32.const 1))
    (loop $next`);
  const indexes = integer(
    'add',
    '(i32x4.splat (i32.shr_u (local.get $at) (i32.const 3)))',
    words(0, 1, 2, 3),
  );
  const angles = turns(integer('mul', indexes, '(i32x4.splat (local.get $step))'));
  [cosine, sine].forEach((wave, i) => {
    routine.write(
      `(v128.store offset=${PHASOR.table + 16 * i} (i32.add (local.get $phasor) (local.get $at)) ${wave(lanes, angles)})`,
    );
  });
  routine.write(`(local.set $at (i32.add (local.get $at) (i32.const 32)))
    (br_if $next (i32.lt_u (local.get $at) (i32.const ${PHASOR.size - PHASOR.table}))))`);
}

/** Rounding must not carry it past ±1, where `sqrt(1 + sine())` would be a NaN. */
export function readPhasor(loop: Loop, address: number, wave: 'sin' | 'cos'): Code {
  const { add, max, min, mul, sub } = loop.lanes('f32x4');
  const [sin, cos, across, up] = loop.once(`phasor ${address}`, () => [
    `(v128.load32_splat ${at(address + PHASOR.sin)})`,
    `(v128.load32_splat ${at(address + PHASOR.cos)})`,
    ...loadPairs(address + PHASOR.table),
  ]) as [Code, Code, Code, Code];
  return max(
    min(wave === 'sin' ? add(mul(sin, across), mul(cos, up)) : sub(mul(cos, across), mul(sin, up)), 1),
    -1,
  );
}
