import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { camerasIn, DEFAULT_VIEW, PARAMETERS, writeView } from '../../../src/features/orbit/calls';
import { type Motion, moved } from '../../../src/features/orbit/view';
import { BUILTINS } from '../../../src/library';
import { play, TAU } from '../../play';

function after(text: string, motion: Motion) {
  const [call] = camerasIn(text);
  return applyEdits(text, writeView(text, call, moved(call.view, motion)));
}

const QUARTER: Motion = { turn: [-TAU / 4, 0] };

test('the parameters and defaults are those of the built-in', async () => {
  const { from, to, fov, roll } = DEFAULT_VIEW;
  expect(Object.keys(BUILTINS.get('camera')!.params!)).toEqual(PARAMETERS);
  const spelled = await play(`cube() |> camera((${from.join()}), (${to.join()}), ${fov}, ${roll})`, 480);
  expect(spelled.x).toEqual((await play('cube() |> camera', 480)).x);
});

test.each([
  ['cube() |> camera', 'cube() |> camera(from: (3, 0, 0))'],
  ['cube() |> camera() |> scale(2)', 'cube() |> camera(from: (3, 0, 0)) |> scale(2)'],
  ['camera(cube(), fov: slider(1, 0.1, 2))', 'camera(cube(), fov: slider(1, 0.1, 2), from: (3, 0, 0))'],
  ['camera(cube(), (0, 1.50, 20))', 'camera(cube(), (20, 1.50, 0))'],
  ['cube() |> camera(from: (−2, 1))', 'cube() |> camera(from: (0, 1, 2))'],
  [
    'cube() |> camera(to: (1, 0, 3), from: (\n 1, // x\n 0,\n 3.25))',
    'cube() |> camera(to: (1, 0, 3), from: (\n 1.25, // x\n 0,\n 3))',
  ],
])('a quarter turn of %s writes only what changes', (before, wanted) => {
  expect(after(before, QUARTER)).toBe(wanted);
});

test('a whole turn writes nothing', () => {
  expect(after('cube() |> camera', { turn: [TAU, 0] })).toBe('cube() |> camera');
});

test.each([
  'cube() |> camera(from: (t, 0, 3))',
  'eye = (1, 2, 3)\ncube() |> camera(from: eye)',
  'cube() |> camera(to: a)',
  'cube() |> camera(from: (A4, 0, 3))',
  'cube() |> camera(from: (1, 2, ',
  'cube() |> camera(form: (1, 2, 3))',
  'camera(s) = s\ncube() |> camera',
  'unused = cube() |> camera\ncircle()',
  'screen(camera: (1, 2))\n// camera()',
])('%s has no camera to orbit', (text) => {
  expect(camerasIn(text)).toEqual([]);
});

describe('the scene follows the pointer', () => {
  const ARGS = ['', 'from: (2, 1, -2), roll: 50deg', 'from: (-20, -9, 4), fov: 30deg', 'from: (0, 3, 0)'];
  async function placeOf(point: string, args: string, motion: Motion) {
    const { x, y } = await play(after(`${point} |> camera(${args})`, motion), 1);
    return [x[0], y[0]];
  }

  test.each(ARGS)('in a pan of camera(%s)', async (args) => {
    const [x, y] = await placeOf('(0, 0, 0)', args, { slide: [0.4, -0.25] });
    expect(Math.hypot(x - 0.4, y + 0.25)).toBeLessThan(0.01);
  });

  test.each(ARGS.slice(0, 3))('in an orbit of camera(%s)', async (args) => {
    // Halfway to the eye, a point that has turned by a small angle is seen that angle from the centre.
    const { from, fov } = camerasIn(`cube() |> camera(${args})`)[0].view;
    const [x, y] = await placeOf(`(${from.join()}) / 2`, args, { turn: [0.08, 0.1] });
    const scale = Math.tan(fov / 2);
    expect(Math.hypot(x * scale - 0.08, y * scale - 0.1)).toBeLessThan(0.02);
  });
});

test('the eye stops short of the pole, and of what it looks at', () => {
  const { from } = moved(DEFAULT_VIEW, { turn: [0, -9] });
  expect(Math.atan2(from[1], from[2])).toBeCloseTo((85 / 360) * TAU);
  expect(after('cube() |> camera', { nearer: 1e9 })).toBe('cube() |> camera(from: (0, 0, 0.01))');
  expect(after('cube() |> camera(from: (0, 0, 0))', { nearer: 0.01 })).toBe(
    'cube() |> camera(from: (0, 0, 1))',
  );
});
