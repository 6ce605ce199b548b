// RFC 9639, section 9.2. Sums reach 53 bits, so whole numbers are held as float64.
import type { BitReader } from './bits';

const CONSTANT = 0;
const VERBATIM = 1;
/** From these types on, the order of the predictor is added. */
const FIXED = 8;
const LINEAR = 31;
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

/** Fills `lane` with one channel of a frame. False if the bits make no sense. */
export function readSubframe(bits: BitReader, fullDepth: number, lane: Float64Array): boolean {
  const type = bits.unsigned(7);
  const wasted = bits.unsigned(1) ? bits.unary() + 1 : 0;
  const depth = fullDepth - wasted;
  if (depth < 1) return false;
  if (type === CONSTANT) lane.fill(bits.signed(depth));
  else if (type === VERBATIM) readPlain(bits, depth, lane);
  else if (!readPredicted(bits, depth, type, lane)) return false;
  if (wasted > 0) for (let i = 0; i < lane.length; i++) lane[i]! *= 2 ** wasted;
  return true;
}

function readPlain(bits: BitReader, depth: number, lane: Float64Array): void {
  for (let i = 0; i < lane.length; i++) lane[i] = bits.signed(depth);
}

function readPredicted(bits: BitReader, depth: number, type: number, lane: Float64Array): boolean {
  const fixed = FIXED_PREDICTORS[type - FIXED];
  const order = fixed?.length ?? type - LINEAR;
  if (!fixed && (order < 1 || order > 32)) return false;
  readPlain(bits, depth, lane.subarray(0, order));
  const weights = Float64Array.from(fixed ?? new Float64Array(order));
  const [precision, shift] = fixed ? [0, 0] : [bits.unsigned(4) + 1, bits.signed(5)];
  if (!fixed) readPlain(bits, precision, weights);
  if (!readResidual(bits, order, lane)) return false;

  const scale = 2 ** -shift;
  for (let i = order; i < lane.length; i++) {
    let sum = 0;
    for (let k = 0; k < order; k++) sum += weights[k]! * lane[i - 1 - k]!;
    lane[i]! += Math.floor(sum * scale);
  }
  return true;
}

/** Rice codes, in partitions that each have their own parameter. */
function readResidual(bits: BitReader, order: number, lane: Float64Array): boolean {
  const method = bits.unsigned(2);
  const size = lane.length / 2 ** bits.unsigned(4);
  if (method > 1 || !Number.isInteger(size) || size < order) return false;
  for (let start = order, end = size; end <= lane.length; start = end, end += size) {
    const parameter = bits.unsigned(4 + method);
    const escaped = parameter === (16 << method) - 1;
    if (escaped) readPlain(bits, bits.unsigned(5), lane.subarray(start, end));
    for (let i = start; i < end && !escaped; i++) {
      const folded = (bits.unary() << parameter) | bits.unsigned(parameter);
      lane[i] = (folded >>> 1) ^ -(folded & 1);
    }
  }
  return true;
}
