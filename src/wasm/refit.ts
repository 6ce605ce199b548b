// Keeps a tree of boxes round the triangles of a model that moves. The tree keeps its shape, and each new frame is fitted into it.
import { BOX_MARGIN, type Motion, RECORD } from '../graph/occlusion';
import { copyFrame } from './frames';
import { VECTOR } from './image';
import { type Code, control, f32x4, i32, i32x4, v128 } from './instructions';
import type { VectorMaths } from './lanes';
import type { Module } from './module';
import type { Local } from './routine';

const FLOAT = Float32Array.BYTES_PER_ELEMENT;
const STRIDE = RECORD.size * FLOAT;

/** Makes a copy of the tree hold the frame that the last of four samples wants, and gives its address. */
export function posedTree(
  module: Module,
  lanes: VectorMaths,
  tree: Float32Array,
  { clip, corners }: Motion,
  frames: Code,
): number {
  const { add, hold, image, max, min, mul, routine, sub } = lanes;
  // A vector is read and written whole, so its fourth lane lies past the end of the last point and the last record.
  const address = image.put(Float32Array, tree);
  image.reserve(VECTOR);
  const points = image.reserve(FLOAT * clip.channels[1][1]! + VECTOR);
  const posed = image.put(Int32Array, [-1]);
  const triangles = image.share(corners, Float32Array, corners);
  const whole = (): Local => routine.local('i32');
  const [frame, at, corner, other] = [whole(), whole(), whole(), whole()];
  const load = (field: number, record = at.value): Code => v128.load(address + FLOAT * field, record);
  const store = (field: number, value: Code): Code => v128.store(address + FLOAT * field, value, at.value);
  const times = (vector: Code, bytes: number): Code => f32x4.toI32x4(mul(vector, bytes));
  const step = (local: Local, bytes: number): Code => local.set(i32.sub(local.value, i32.constant(bytes)));

  // The records inside one come after it, so going backward meets them first.
  routine.write(
    frame.set(i32x4.extract(3, f32x4.toI32x4(frames))),
    control.if(i32.isZero(i32.equal(frame.value, i32.load(posed)))),
    i32.store(posed, frame.value),
    copyFrame(module, clip, frame.value, points),
    at.set(i32.constant(tree.length * FLOAT)),
    corner.set(i32.constant(corners.length * FLOAT)),
    control.loop,
    step(at, STRIDE),
    step(corner, 3 * FLOAT),
  );
  const inside = i32.add(at.value, i32.constant(STRIDE));
  const after = hold(load(RECORD.after));
  const writeBox = (low: Code, high: Code): Code =>
    store(RECORD.low, low) + store(RECORD.high, v128.shuffle([0, 1, 2, 4], high, after));
  routine.write(control.if(i32.equal(i32x4.extract(0, times(after, STRIDE)), inside)));

  const offsets = hold(times(v128.load(triangles, corner.value), 3 * FLOAT));
  const [p, q, r] = [0, 1, 2].map((i) => hold(v128.load(points, i32x4.extract(i, offsets)))) as [Code, Code, Code];
  const following = hold(load(RECORD.size));
  routine.write(
    writeBox(sub(min(min(p, q), r), BOX_MARGIN), add(max(max(p, q), r), BOX_MARGIN)),
    store(RECORD.corner, p),
    store(RECORD.sides, sub(q, p)),
    store(RECORD.sides + 3, v128.shuffle([0, 1, 2, 4], sub(r, p), following)),
    control.else,
    other.set(i32x4.extract(0, times(load(RECORD.after, inside), STRIDE))),
    writeBox(
      min(load(RECORD.low, inside), load(RECORD.low, other.value)),
      max(load(RECORD.high, inside), load(RECORD.high, other.value)),
    ),
    control.end,
    control.branchIf(at.value),
    control.end,
    control.end,
  );
  return address;
}
