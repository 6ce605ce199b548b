// The nodes that know of the clock, of state or of memory. Operands are held.
import { convert, type Format, load, NARROW, type Parts, SINGLE, WIDE } from './format';
import { FLOATS, type Lanes, shuffle } from './lanes';
import { BLOCK, CELL, HEADER, LINE, OSCILLATOR } from './layout';
import type { Loop } from './loop';
import { at, type Code } from './routine';

export const readCell = (address: number): Code => `(v128.load64_splat ${at(address)})`;

const RATE = readCell(HEADER.rate * CELL);
const POSITION = readCell(HEADER.position * CELL);
const INDEXES = Array.from({ length: BLOCK }, (_, i) => i);
const word = (value: number): Code => `(i32x4.splat (i32.const ${value}))`;

/** Each sample's place in the block, as float64. */
function indexes(loop: Loop, format: Format): Parts {
  const address = loop.module.image.constant('indexes', () => Float64Array.from(INDEXES));
  return loop.once('indexes', () => load({ type: 'f64x2', address }, format));
}

/** Each sample's number since the start, as float64. */
function counts(loop: Loop, format: Format): Parts {
  return indexes(loop, format).map((index) => loop.lanes('f64x2').add(POSITION, index));
}

export function time(loop: Loop, format: Format): Parts {
  return counts(loop, format).map((count) => loop.lanes('f64x2').div(count, RATE));
}

/** An oscillator's phase in 32-bit integers, which wrap as a phase does. */
function fixedPoint(loop: Loop, address: number): Code {
  const [start, step] = [0, 4].map(
    (skip) => `(v128.load32_splat ${at(address + OSCILLATOR.fixedPoint * CELL + skip)})`,
  );
  const whole = loop.module.image.constant('whole indexes', () => Int32Array.from(INDEXES));
  const [index] = loop.once('whole indexes', () => load({ type: 'f32x4', address: whole }, NARROW));
  return `(i32x4.add ${start!} (i32x4.mul ${step!} ${index!}))`;
}

/** It errs upward in either format, so that a sample which falls on the edge of a slot is in the new one. */
export function oscillator(loop: Loop, format: Format, address: number, wraps: boolean): Parts {
  const { add, fract, hold, mul } = loop.lanes(format.type);
  if (format === NARROW) {
    const top = `(i32x4.shr_u (i32x4.add ${fixedPoint(loop, address)} ${word(255)}) (i32.const 8))`;
    return [mul(`(f32x4.convert_i32x4_s ${top})`, 2 ** -24)];
  }
  const [start, step] = [OSCILLATOR.start, OSCILLATOR.step].map((field) => readCell(address + field * CELL));
  const cycles = indexes(loop, format).map((index) => add(start!, mul(step!, index)));
  return wraps ? cycles.map((each) => fract(hold(each))) : cycles;
}

/** The sum of a frequency over all earlier samples. It comes and goes as float64. */
export function runningPhase(
  loop: Loop,
  format: Format,
  address: number,
  frequency: Parts,
  wraps: boolean,
): Parts {
  const { add, code, div, fract, hold } = loop.lanes('f64x2');
  const wrap = (cycles: Code): Code => (wraps ? fract(cycles) : cycles);
  const sum = loop.carry(address, wrap);
  return frequency.map((hertz) => {
    const step = loop.tame(hold(div(hertz, RATE)));
    const [within, both] =
      format === SINGLE
        ? [code(0), step]
        : [shuffle([0, 1, 4, 5], code(0), step), add(step, shuffle([2, 3, 0, 1], step))];
    const cycles = hold(add(sum.value, within));
    loop.routine.write(sum.set(add(sum.value, both)));
    return wrap(cycles);
  });
}

export function previous(loop: Loop, format: Format, address: number, now: Parts): Parts {
  const { hold } = loop.lanes(format.type);
  const last = loop.carry(address);
  const [first, second = ''] = now as [Code, Code?];
  const earlier =
    format === SINGLE
      ? [shuffle([0, 1, 0, 1], last.value)]
      : format === WIDE
        ? [shuffle([0, 1, 4, 5], last.value, first), shuffle([2, 3, 4, 5], first, second)]
        : [shuffle([0, 4, 5, 6], `(f32x4.demote_f64x2_zero ${last.value})`, first)];
  const held = earlier.map(hold);
  const latest =
    format === NARROW
      ? convert([shuffle([3, 3, 3, 3], first)], NARROW, SINGLE)[0]!
      : shuffle([2, 3, 2, 3], now.at(-1)!);
  loop.routine.write(last.set(latest));
  return held;
}

/** A hash of the sample's number and the seed, which comes as float64. The constants are MurmurHash3's. */
export function noise(loop: Loop, format: Format, seed: Parts): Parts {
  const { add, hold, mul } = loop.lanes('f32x4');
  const words = (parts: Parts, half: 0 | 1): Code =>
    shuffle([half, half + 2, half + 4, half + 6], parts[0]!, parts.at(-1));
  const fold = (x: Code, bits: number): Code => `(v128.xor ${x} (i32x4.shr_u ${x} (i32.const ${bits})))`;
  const times = (x: Code, factor: number): Code => hold(`(i32x4.mul ${x} ${word(factor | 0)})`);
  const mix = (x: Code): Code => fold(times(fold(times(fold(hold(x), 16), 0x85ebca6b), 13), 0xc2b2ae35), 16);
  // Adding 2^52 leaves the count in the low word.
  const count = words(
    counts(loop, format === SINGLE ? SINGLE : WIDE).map((each) =>
      hold(loop.lanes('f64x2').add(each, 2 ** 52)),
    ),
    0,
  );
  const bits = mix(
    `(v128.xor ${mix(`(i32x4.add ${count} ${times(words(seed, 0), 0x9e3779b9)})`)} ${words(seed, 1)})`,
  );
  return convert(
    [hold(add(mul(`(f32x4.convert_i32x4_s (i32x4.shr_s ${bits} (i32.const 8)))`, 2 ** -23), 2 ** -24))],
    NARROW,
    format,
  );
}

/** Whatever the index, a NaN included, it reads inside the table. */
export function table(
  { type, image, hold }: Lanes,
  id: number,
  values: readonly number[],
  index: Code,
): Code {
  const { array, bytes, lanes } = FLOATS[type];
  const address = image.constant(`table ${id} ${type}`, () => array.from(values));
  const whole =
    type === 'f32x4' ? `(i32x4.trunc_sat_f32x4_s ${index})` : `(i32x4.trunc_sat_f64x2_s_zero ${index})`;
  const offsets = hold(`(i32x4.mul (i32x4.min_u ${whole} ${word(values.length - 1)}) ${word(bytes)})`);
  let vector = offsets;
  for (let lane = 0; lane < lanes; lane++) {
    vector = `(v128.load${bytes * 8}_lane offset=${address} ${lane} (i32x4.extract_lane ${lane} ${offsets}) ${vector})`;
  }
  return vector;
}

/** One sample through a ring of float32s, read between its entries in a straight line. */
export function delay(loop: Loop, address: number, input: Code, seconds: Code, feedback: Code): Parts {
  const { add, hold, max, min, mul, nearest, floor, sub, choose, less, abs } = loop.lanes('f64x2');
  const field = (name: keyof typeof LINE): Code => at(address + LINE[name] * 4);
  const [start, length, head] = (['address', 'length', 'head'] as const).map(
    (name) => `(i32.load ${field(name)})`,
  ) as [Code, Code, Code];
  const entry = (back: Code): Code =>
    `(i32.add ${start} (i32.shl (i32.rem_u (i32.sub (i32.add ${head} ${length}) ${back}) ${length}) (i32.const 2)))`;
  const read = (back: Code): Code => hold(`(f64x2.splat (f64.promote_f32 (f32.load ${entry(back)})))`);
  const write = (x: Code): void => {
    // Past the range of float32, a number is an infinity once it is in the line.
    const kept = loop.tame(
      hold(`(f64x2.splat (f64.promote_f32 (f32.demote_f64 (f64x2.extract_lane 0 ${x}))))`),
    );
    loop.routine.write(
      `(f32.store ${entry('(i32.const 0)')} (f32.demote_f64 (f64x2.extract_lane 0 ${kept})))`,
    );
  };

  const exact = hold(
    min(max(loop.tame(hold(mul(seconds, RATE))), 0), sub(`(f64x2.splat (f64.convert_i32_s ${length}))`, 2)),
  );
  // 2 ms at 48 kHz is 96 samples, whatever rounding says.
  const samples = hold(choose(less(abs(sub(exact, nearest(exact))), 1e-6), nearest(exact), exact));
  const back = `(i32.trunc_sat_f64_s (f64x2.extract_lane 0 ${samples}))`;
  write(input);
  const newer = read(back);
  const late = hold(
    add(newer, mul(sub(read(`(i32.add ${back} (i32.const 1))`), newer), sub(samples, floor(samples)))),
  );
  write(add(input, mul(feedback, late)));
  loop.routine.write(`(i32.store ${field('head')} (i32.rem_u (i32.add ${head} (i32.const 1)) ${length}))`);
  return [late];
}
