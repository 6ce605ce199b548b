import { expect, test } from 'vitest';
import { compileDocument } from '../../../src/build/compile';
import { refusal } from '../../drawn';
import { VOX, VOX_SCENE } from './samples';

const PATCH = 'screen(backdrop: "a.vox")';

async function read(file: Uint8Array) {
  const { assets, warnings } = await compileDocument(PATCH, new Map([['a.vox', file]]));
  const { voxels } = assets;
  const cells = Array.from({ length: voxels.length / 2 }, (_, i) =>
    [0, 8, 16].map((shift) => (voxels[2 * i] >> shift) & 255).join(),
  );
  return { warnings, colours: Object.fromEntries(cells.map((cell, i) => [cell, voxels[2 * i + 1]])) };
}

test("z is turned up, y away, and a file with no palette has MagicaVoxel's", async () => {
  const { colours } = await read(
    VOX.file(
      VOX.model(
        [4, 4, 4],
        [
          [0, 0, 0, 1],
          [3, 0, 0, 2],
          [0, 2, 0, 216],
          [0, 0, 1, 255],
        ],
      ),
    ),
  );
  expect(colours).toEqual({ '0,0,2': 0xffffff, '3,0,2': 0xffffcc, '0,0,0': 0xee0000, '0,1,2': 0x111111 });
});

test('a scene turns, moves and hides its models', async () => {
  expect((await read(VOX_SCENE)).colours).toEqual({
    '0,0,0': 0xff0000,
    '1,0,0': 0xff,
    '0,5,1': 0xff0000,
    '0,5,0': 0xff,
  });
});

test('only the skin is kept', async () => {
  const solid = Array.from({ length: 125 }, (_, i) => [i % 5, Math.floor(i / 5) % 5, Math.floor(i / 25), 1]);
  expect(Object.keys((await read(VOX.file(VOX.model([5, 5, 5], solid)))).colours)).toHaveLength(125 - 27);
});

const DOT = VOX.model([1, 1, 1], [[0, 0, 0, 1]]);

test('a scene that is too wide is made coarser, and says so', async () => {
  const { colours, warnings } = await read(
    VOX.file(DOT, VOX.group(0, 1, 2), VOX.transform(1, 2, { _t: '600 0 0' }), VOX.shape(2, 0)),
  );
  expect(Object.keys(colours)).toEqual(['0,0,0', '200,0,0']);
  expect(warnings[0].message).toBe(
    'a.vox: It is more than 256 voxels across, so it is made 3 times as coarse.',
  );
});

test('an animation says that only its first frame is drawn', async () => {
  const { colours, warnings } = await read(VOX.file(DOT, VOX.model([1, 1, 1], [[0, 0, 0, 2]])));
  expect(colours).toEqual({ '0,0,0': 0xffffff });
  expect(warnings[0].message).toBe('a.vox: It is animated, but only its first frame is drawn.');
});

test.each([
  ['PLY', 'a.vox: This is not a MagicaVoxel file.'],
  [VOX_SCENE.subarray(0, 60), 'damaged or cut short'],
  [VOX.file(), 'it has no voxels that are shown'],
  [VOX.file(DOT, VOX.group(0, 0)), 'more than 64 levels of nesting'],
  [VOX.file(DOT, VOX.group(0, 7)), 'it has no node 7'],
  [
    VOX.file(...Array.from({ length: 40 }, (_, i) => VOX.group(i, i + 1, i + 1)), VOX.group(40)),
    'more than 100,000 nodes',
  ],
])('a bad file is refused: %#', async (file, message) => {
  expect(await refusal(PATCH, { 'a.vox': file })).toContain(message);
});
