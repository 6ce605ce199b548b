import { checkLimit, checkSize, type Reader } from '../reader';
import { FormatError } from '../text';
import { sceneOf } from './scene';

const MAX_MEGABYTES = 128;
/** A model of the largest size, filled. */
const MAX_VOXELS = 2 ** 24;
/** Those that can be seen. They travel with the program at every edit. */
const MAX_SKIN = 1_000_000;
const SIDE = 256;

/** MagicaVoxel's colour of a number, for a file with no palette: a cube of six levels, then four ramps of ten. */
function usualColour(number: number): number {
  const [inCube, inRamps] = [number - 1, number - 216];
  if (inRamps < 0)
    return [36, 6, 1].reduce(
      (colour, step) => 0x100 * colour + 0x33 * (5 - (Math.floor(inCube / step) % 6)),
      0,
    );
  return (
    [0x110000, 0x1100, 0x11, 0x111111][Math.floor(inRamps / 10)]! *
    [14, 13, 11, 10, 8, 7, 5, 4, 2, 1][inRamps % 10]!
  );
}

/** A MagicaVoxel scene, as the scope's `voxels`. One that is more than 256 cells across is made coarser. */
export const readVox: Reader<Uint32Array> = (bytes) => {
  checkSize(bytes, MAX_MEGABYTES, 'a voxel model');
  const { shown, palette, animated } = sceneOf(bytes);
  const count = shown.reduce((sum, [{ cells }]) => sum + cells.length / 4, 0);
  checkLimit(count, MAX_VOXELS, 'voxels, counting each copy');

  // MagicaVoxel has z up, and y away from the viewer.
  const eachVoxel = (visit: (x: number, y: number, z: number, number: number) => void): void => {
    for (const [{ size, cells }, place] of shown) {
      const origin = place(size.map((length) => 0.5 - (length >> 1)));
      const steps = [0, 1, 2].map((axis) =>
        place(size.map((length, i) => 0.5 - (length >> 1) + Number(i === axis))).map(
          (to, i) => to - origin[i]!,
        ),
      );
      const along = (axis: number, i: number): number =>
        origin[axis]! +
        cells[i]! * steps[0]![axis]! +
        cells[i + 1]! * steps[1]![axis]! +
        cells[i + 2]! * steps[2]![axis]!;
      for (let i = 0; i < cells.length; i += 4)
        if (cells[i + 3]) visit(along(0, i), along(2, i), -along(1, i), cells[i + 3]!);
    }
  };
  const [low, high] = [Array<number>(3).fill(Infinity), Array<number>(3).fill(-Infinity)];
  eachVoxel((...place) => {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis]!, place[axis]!);
      high[axis] = Math.max(high[axis]!, place[axis]!);
    }
  });
  if (low[0] === Infinity)
    throw new FormatError('There is nothing to draw: it has no voxels that are shown.');

  const coarser = Math.ceil(Math.max(...high.map((most, axis) => most - low[axis]! + 1)) / SIDE);
  const grid = new Uint8Array(SIDE ** 3);
  const cell = (place: number, axis: number): number => ((place - low[axis]!) / coarser) << (8 * axis);
  eachVoxel((x, y, z, number) => (grid[cell(x, 0) | cell(y, 1) | cell(z, 2)] = number));

  const buried = (place: number, shift: number): boolean =>
    ((place >> shift) & 0xff) % 0xff !== 0 &&
    grid[place - (1 << shift)] !== 0 &&
    grid[place + (1 << shift)] !== 0;
  const voxels: number[] = [];
  for (let place = 0, last = cell(high[2]!, 2) | 0xffff; place <= last; place++) {
    const number = grid[place]!;
    if (number === 0 || (buried(place, 0) && buried(place, 8) && buried(place, 16))) continue;
    const colour = palette
      ?.subarray(4 * number - 4, 4 * number - 1)
      .reduce((sum, part) => 0x100 * sum + part, 0);
    checkLimit(voxels.push(place, colour ?? usualColour(number)) / 2, MAX_SKIN, 'voxels on its surface');
  }
  const warnings =
    coarser > 1 ? [`It is more than ${SIDE} voxels across, so it is made ${coarser} times as coarse.`] : [];
  if (animated) warnings.push('It is animated, but only its first frame is drawn.');
  return { contents: Uint32Array.from(voxels), warnings };
};
