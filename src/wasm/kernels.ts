// The nodes that need more than arithmetic, other than phases. Operands are held.
import { convert, type Format, NARROW, type Parts, SINGLE, WIDE } from './format';
import { type Code, f32, f32x4, f64, f64x2, i32, i32x4, v128 } from './instructions';
import { FLOATS, type Lanes } from './lanes';
import { LINE } from './layout';
import type { Loop } from './loop';
import { counts, RATE } from './phases';

const { shuffle } = v128;

export function previous(loop: Loop, format: Format, address: number, now: Parts): Parts {
  const { hold } = loop.lanes[format.type];
  const last = loop.carry(address);
  const [first, second] = [now[0]!, now.at(-1)!];
  if (format === NARROW) {
    const earlier = hold(shuffle([0, 4, 5, 6], f32x4.fromF64x2(last.value), first));
    loop.routine.write(last.set(f64x2.fromF32x4(shuffle([3, 3, 3, 3], first))));
    return [earlier];
  }
  const earlier =
    format === WIDE
      ? [shuffle([0, 1, 4, 5], last.value, first), shuffle([2, 3, 4, 5], first, second)]
      : [shuffle([0, 1, 0, 1], last.value)];
  const held = earlier.map(hold);
  loop.routine.write(last.set(shuffle([2, 3, 2, 3], second)));
  return held;
}

/** A hash of the sample's number and the seed, which comes as float64. The constants are MurmurHash3's. */
export function noise(loop: Loop, format: Format, seed: Parts): Parts {
  const { add, hold, image, mul } = loop.lanes.f32x4;
  const words = (parts: Parts, half: 0 | 1): Code =>
    shuffle([half, half + 2, half + 4, half + 6], parts[0]!, parts.at(-1));
  const fold = (x: Code, bits: number): Code => v128.xor(x, i32x4.shiftRight(x, i32.constant(bits)));
  const times = (x: Code, factor: number): Code => hold(i32x4.mul(x, image.splat(Int32Array, factor)));
  const mix = (x: Code): Code => fold(times(fold(times(fold(hold(x), 16), 0x85ebca6b), 13), 0xc2b2ae35), 16);
  // Adding 2^52 leaves the count in the low word.
  const count = counts(loop, format === SINGLE ? SINGLE : WIDE).map((each) =>
    loop.lanes.f64x2.add(each, 2 ** 52),
  );
  const bits = mix(
    v128.xor(mix(i32x4.add(words(count, 0), times(words(seed, 0), 0x9e3779b9))), words(seed, 1)),
  );
  const whole = f32x4.fromI32x4(i32x4.shiftRightSigned(bits, i32.constant(8)));
  return convert([hold(add(mul(whole, 2 ** -23), 2 ** -24))], NARROW, format);
}

/** Whatever the index, a NaN included, it reads inside the table. */
export function table(
  { type, image, hold }: Lanes,
  id: number,
  values: readonly number[],
  index: Code,
): Code {
  const { array, bytes, instructions, lanes } = FLOATS[type];
  const address = image.share(`table ${id}`, array, values);
  const inside = i32x4.minUnsigned(instructions.toI32x4(index), image.splat(Int32Array, values.length - 1));
  const offsets = hold(i32x4.shiftLeft(inside, i32.constant(Math.log2(bytes))));
  let vector = offsets;
  for (let lane = 0; lane < lanes; lane++)
    vector = instructions.loadLane(lane, address, vector, i32x4.extract(lane, offsets));
  return vector;
}

/** One sample through a ring of float32s, read between its entries in a straight line. */
export function delay(loop: Loop, address: number, input: Code, seconds: Code, feedback: Code): Parts {
  const { abs, add, choose, floor, hold, less, max, min, mul, nearest, sub } = loop.lanes.f64x2;
  const field = (name: keyof typeof LINE): Code => i32.load(address + LINE[name] * 4);
  const [head, length, one] = [field('head'), field('length'), i32.constant(1)];
  const entry = (back: Code): Code =>
    i32.add(
      field('address'),
      i32.shiftLeft(i32.remainder(i32.sub(i32.add(head, length), back), length), i32.constant(2)),
    );
  const widen = (x: Code): Code => hold(f64x2.splat(f64.fromF32(x)));
  const narrow = (x: Code): Code => f32.fromF64(f64x2.extract(0, x));
  // It is narrowed before it is tamed, since a number past the range of float32 would be an infinity in the line.
  const write = (x: Code): void =>
    loop.routine.write(f32.store(0, narrow(loop.tame(widen(narrow(x)))), entry(i32.constant(0))));

  const longest = sub(f64x2.splat(f64.fromI32(length)), 2);
  const exact = hold(min(max(loop.tame(hold(mul(seconds, RATE))), 0), longest));
  // 2 ms at 48 kHz is 96 samples, whatever rounding says.
  const samples = hold(choose(less(abs(sub(exact, nearest(exact))), 1e-6), nearest(exact), exact));
  const back = i32.fromF64(f64x2.extract(0, samples));
  write(input);
  const [newer, older] = [widen(f32.load(0, entry(back))), widen(f32.load(0, entry(i32.add(back, one))))];
  const late = hold(add(newer, mul(sub(older, newer), sub(samples, floor(samples)))));
  write(add(input, mul(feedback, late)));
  loop.routine.write(i32.store(address + LINE.head * 4, i32.remainder(i32.add(head, one), length)));
  return [late];
}
