// Builds trees of boxes, in the records that `graph/occlusion.ts` describes.
import { BOX_MARGIN, RECORD } from '../../graph/occlusion';

/** The low corner of a box and then its high one. */
export const BOX_SIZE = 6;
/** Stands for no bound. Infinity has no middle. */
const FARTHEST = 1e18;
/** Past this depth boxes are halved by number and not by place, so that a lopsided scene cannot overflow the stack. */
const MAX_BY_PLACE = 40;

export interface Tree {
  readonly records: Float32Array;
  /** For each record the box that it holds, or -1 if it holds other records. */
  readonly leaves: Int32Array;
}

/** There must be at least one box. `size` is the numbers in a record, of which this fills the box and `after`. */
export function treeRound(given: Float64Array, size: number): Tree {
  const boxes = given.map((bound) => Math.min(Math.max(bound, -FARTHEST), FARTHEST));
  const order = Uint32Array.from({ length: boxes.length / BOX_SIZE }, (_, i) => i);
  const leaves = new Int32Array(2 * order.length - 1).fill(-1);
  const records = new Float32Array(size * leaves.length);
  const middleOf = (box: number, axis: number): number =>
    boxes[BOX_SIZE * box + axis]! + boxes[BOX_SIZE * box + 3 + axis]!;

  /** Parts the boxes at the middle of the axis along which they are most spread. */
  const split = (from: number, to: number): number => {
    let [widest, across, at] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let [least, most] = [Infinity, -Infinity];
      for (let i = from; i < to; i++) {
        const middle = middleOf(order[i]!, axis);
        if (middle < least) least = middle;
        if (middle > most) most = middle;
      }
      if (most - least > widest) [widest, across, at] = [most - least, axis, (least + most) / 2];
    }
    let parted = from;
    for (let i = from; i < to; i++) {
      const box = order[i]!;
      if (middleOf(box, across) >= at) continue;
      order[i] = order[parted]!;
      order[parted++] = box;
    }
    return parted;
  };

  let next = 0;
  const grow = (from: number, to: number, depth: number): number => {
    const at = size * next;
    if (to - from === 1) {
      const box = (leaves[next++] = order[from]!);
      for (let i = 0; i < BOX_SIZE; i++)
        records[at + i] = boxes[BOX_SIZE * box + i]! + (i < 3 ? -BOX_MARGIN : BOX_MARGIN);
    } else {
      next++;
      const parted = depth < MAX_BY_PLACE ? split(from, to) : from;
      const middle = parted > from && parted < to ? parted : (from + to) >> 1;
      const first = grow(from, middle, depth + 1);
      const second = grow(middle, to, depth + 1);
      for (let i = 0; i < BOX_SIZE; i++)
        records[at + i] = (i < 3 ? Math.min : Math.max)(records[first + i]!, records[second + i]!);
    }
    records[at + RECORD.after] = next;
    return at;
  };
  grow(0, order.length, 0);
  return { records, leaves };
}
