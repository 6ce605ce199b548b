// Routines that go once over a whole buffer.
import { type BlockBuffer, blockBytes } from './format';
import { FLOATS, type Lanes, shuffle } from './lanes';
import { BLOCK, CELL, HEADER } from './layout';
import { FLAG_FAULT } from './loop';
import type { Module } from './module';
import { at, type Code } from './routine';

const HERE = '(i32.add (local.get $buffer) (local.get $at))';

function eachVector({ routine, type }: Lanes, pass: () => void): void {
  routine.write('(local.set $at (i32.const 0)) (loop $next');
  pass();
  routine.write(`(local.set $at (i32.add (local.get $at) (i32.const 16)))
    (br_if $next (i32.lt_u (local.get $at) (i32.const ${blockBytes(type)}))))`);
}

/** Fills a buffer with a straight line from its last sample to the float64 at `target`. */
export function glide(module: Module, { type, address }: BlockBuffer, target: number): Code {
  const define = (lanes: Lanes): void => {
    const { add, and, hold, image, isFinite, mul, routine, sub } = lanes;
    const { array, bytes } = FLOATS[type];
    const remaining = image.constant(`remaining ${type}`, () =>
      new array(BLOCK).map((_, i) => 1 - (i + 1) / BLOCK),
    );
    const to = hold(
      type === 'f64x2' ? '(f64x2.splat (local.get $to))' : '(f32x4.splat (f32.demote_f64 (local.get $to)))',
    );
    const gap = hold(
      sub(`(v128.load${bytes * 8}_splat offset=${(BLOCK - 1) * bytes} (local.get $buffer))`, to),
    );
    const way = hold(and(gap, isFinite(gap)));
    eachVector(lanes, () =>
      routine.write(
        `(v128.store ${HERE} ${add(to, mul(way, `(v128.load offset=${remaining} (local.get $at))`))})`,
      ),
    );
  };
  const declarations = '(param $buffer i32) (param $to f64) (local $at i32)';
  return module.call(
    'glide',
    type,
    declarations,
    define,
    `(i32.const ${address})`,
    `(f64.load ${at(target)})`,
  );
}

/** Makes every NaN and infinity in an output 0, and flags it. Its value is the largest size left, as a float32. */
function cleanse(module: Module, address: number): Code {
  const define = (lanes: Lanes): void => {
    const { abs, and, hold, integer, isFinite, routine } = lanes;
    const peak = '(local.get $peak)';
    // As integers, sizes keep their order, and infinities and NaNs come above them all.
    const watch = (x: Code): void => routine.write(`(local.set $peak ${integer('max_s', peak, abs(x))})`);
    eachVector(lanes, () => watch(`(v128.load ${HERE})`));
    routine.write(
      `(if (i32.eqz ${integer('all_true', isFinite(peak))}) (then ${FLAG_FAULT} (local.set $peak ${lanes.code(0)})`,
    );
    eachVector(lanes, () => {
      const x = hold(`(v128.load ${HERE})`);
      const clean = hold(and(x, isFinite(x)));
      routine.write(`(v128.store ${HERE} ${clean})`);
      watch(clean);
    });
    routine.write('))');
    for (const words of [
      [2, 3, 0, 1],
      [1, 0, 3, 2],
    ])
      watch(shuffle(words, peak));
    routine.write(`(f32x4.extract_lane 0 ${peak})`);
  };
  const declarations = '(param $buffer i32) (result f32) (local $at i32) (local $peak v128)';
  return module.call('cleanse', 'f32x4', declarations, define, `(i32.const ${address})`);
}

/** The first half of the output stage. The fit gain is the engine's half. */
export function guardOutputs(module: Module, x: number, y: number, others: readonly number[]): Code {
  const peak = `(f64.promote_f32 (f32.max ${cleanse(module, x)} ${cleanse(module, y)}))`;
  return `(f64.store ${at(HEADER.peak * CELL)} ${peak}) ${others.map((each) => `(drop ${cleanse(module, each)})`).join('')}`;
}
