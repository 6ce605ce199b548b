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

/** Writes the points of a frame, which is held in every lane, and gives their address. */
function blendPoints(module: Module, lanes: VectorMaths, { clip, grain }: Motion, frame: Code): number {
  const { add, floor, hold, image, mul, routine, sub } = lanes;
  const bytes = FLOAT * clip.channels[1][1]!;
  // A vector is read and written whole, so it may reach past the last point.
  const [points, next] = [image.reserve(bytes + VECTOR), image.reserve(bytes + VECTOR)];
  const whole = i32x4.extract(0, f32x4.toI32x4(frame));
  const share = hold(sub(frame, floor(frame)));
  const at = routine.local('i32');
  const [from, to] = [v128.load(points, at.value), v128.load(next, at.value)];
  routine.write(
    copyFrame(module, clip, whole, points),
    copyFrame(module, clip, i32.add(whole, i32.constant(1)), next),
    at.set(i32.constant(0)),
    control.loop,
    v128.store(points, mul(add(from, mul(sub(to, from), share)), grain), at.value),
    at.set(i32.add(at.value, i32.constant(VECTOR))),
    control.branchIf(i32.less(at.value, i32.constant(bytes))),
    control.end,
  );
  return points;
}

/**
 * Makes a copy of the tree hold the frame that the last of four samples wants, and gives its address. It is fitted at most
 * once a block, so that a cycle of a few samples cannot take all the time that there is.
 */
export function posedTree(
  module: Module,
  lanes: VectorMaths,
  tree: Float32Array,
  motion: Motion,
  frames: Code,
): number {
  const { add, hold, image, max, min, mul, routine, sub, unequal } = lanes;
  const { corners } = motion;
  const address = image.put(Float32Array, tree);
  // The last record is written with one number that lies past it.
  image.reserve(VECTOR);
  const [posed, fitted] = [image.put(Float32Array, [-1]), image.reserve(VECTOR)];
  module.prepare(i32.store(fitted, i32.constant(0)));
  const triangles = image.share(corners, Float32Array, corners);
  const whole = (): Local => routine.local('i32');
  const [at, corner, other] = [whole(), whole(), whole()];
  const load = (field: number, record = at.value): Code => v128.load(address + FLOAT * field, record);
  const store = (field: number, value: Code): Code => v128.store(address + FLOAT * field, value, at.value);
  const times = (vector: Code, bytes: number): Code => f32x4.toI32x4(mul(vector, bytes));
  const step = (local: Local, bytes: number): Code => local.set(i32.sub(local.value, i32.constant(bytes)));

  const frame = hold(v128.shuffle([3, 3, 3, 3], frames));
  routine.write(
    control.if(i32.and(v128.anyTrue(unequal(frame, f32x4.loadSplat(posed))), i32.isZero(i32.load(fitted)))),
    v128.store(posed, frame),
    i32.store(fitted, i32.constant(1)),
  );
  const points = blendPoints(module, lanes, motion, frame);

  // The records inside one come after it, so going backward meets them first.
  routine.write(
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
  const [p, q, r] = [0, 1, 2].map((i) => hold(v128.load(points, i32x4.extract(i, offsets)))) as [
    Code,
    Code,
    Code,
  ];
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
