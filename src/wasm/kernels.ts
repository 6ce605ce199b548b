// The nodes that need more than arithmetic, other than phases and delays. Operands are held.
import type { Table } from '../graph/signal';
import { convert, NARROW, type Parts, SINGLE, type VectorFormat, WIDE } from './format';
import { type Code, f32x4, f64x2, i32, i32x4, v128 } from './instructions';
import { FLOATS, type VectorMaths } from './lanes';
import type { BlockLoop } from './loop';
import { counts } from './phases';

const { shuffle } = v128;

export function previous(loop: BlockLoop, format: VectorFormat, address: number, now: Parts): Parts {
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
export function noise(loop: BlockLoop, format: VectorFormat, seed: Parts): Parts {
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

/** Where a whole index is in a table of under 2^23 entries, in bytes. Whatever the index, a NaN included, that is inside it. */
export function offsets({ type, add, code, image }: VectorMaths, length: number, index: Code): Code {
  const { bytes, fraction } = FLOATS[type];
  // Adding 2^fraction leaves a whole number in the lowest bits. The instruction that converts is ten times the work.
  const whole = i32x4.sub(add(index, 2 ** fraction), code(2 ** fraction));
  const inside = i32x4.minUnsigned(whole, image.splat(Int32Array, length - 1));
  return i32x4.shiftLeft(inside, i32.constant(Math.log2(bytes)));
}

export function table({ type, image }: VectorMaths, values: Table, offsets: Code): Code {
  const { array, instructions, lanes } = FLOATS[type];
  const address = image.share(values, array, values);
  const offsetOf = (lane: number): Code => i32x4.extract((4 * lane) / lanes, offsets);
  let vector = instructions.loadSplat(address, offsetOf(0));
  for (let lane = 1; lane < lanes; lane++)
    vector = instructions.loadLane(lane, address, vector, offsetOf(lane));
  return vector;
}
