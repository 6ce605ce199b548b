// The parts of a track, used with one another.
import { expect, test } from 'vitest';
import { compile } from '../../src';
import { gap, peak, play } from '../play';

const filesOf = (texts: Record<string, string>) =>
  Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)]));

test('a patch that draws an arranged one has its length, at its own tempo, and a section may be a patch', async () => {
  const files = filesOf({ 'song.xy': 'bpm = 60\narrange([t, 0], [1, 2])' });
  expect((await compile('bpm = 240\npatch("song.xy")', { files })).timeline.seconds).toBe(3);
  const { x } = await play('bpm = 240\narrange([0, patch("song.xy")], [0.5, 1])', 8000, {
    files,
    sampleRate: 8000,
  });
  expect(gap(x.subarray(4040), (i) => (i + 40) / 8000)).toBeLessThan(1e-6);
});

test('a solo in another patch stays there', async () => {
  const files = filesOf({ 'a.xy': '(0.5, 0) |> solo\n(0.25, 0)' });
  expect(peak((await play('(0, 1)\npatch("a.xy")', 2000, { files })).y)).toBe(1);
  expect(peak((await play('(0, 1) |> solo\npatch("a.xy")', 2000, { files })).x)).toBe(0);
});

test('a muted number in another patch is dark', async () => {
  const files = filesOf({ 'a.xy': '(0.5, 0)\n0.25 |> mute' });
  const { brightness } = await play('patch("a.xy") |> at(10)', 4800, { files });
  expect(peak(brightness.subarray(2410))).toBe(0);
});

test("a kit's own beam is ignored, and its shapes follow the beam of the patch", async () => {
  const files = filesOf({ 'kit.xy': 'beam(jump: 2ms)\ntwo = circle() & star()' });
  for (const beam of ['', 'beam()']) {
    const [used, written] = await Promise.all([
      play(`use("kit.xy")\n${beam}\ntwo`, 2000, { files }),
      play(`${beam}\ncircle() & star()`, 2000),
    ]);
    expect(gap(used.x, (i) => written.x[i])).toBe(0);
  }
});

test.each([
  'play("c e [g,b] ~", (f, g) => env(g) * f / 1000)',
  'play(voicing("<Am F>") |> arp("up"), (f, g) => adsr(g) |> lowpass(f)) / 2',
  'drums("bd hh [sd,oh] cp").x',
])('%s is the same in a late section as alone, in each lap', async (text) => {
  const [rate, cut] = [8000, 41];
  const alone = await play(`bpm = 240\n${text}`, 2 * rate, { sampleRate: rate });
  const { x } = await play(`bpm = 240\narrange([0, ${text}], [0.75, 2], loop: 1)`, 6 * rate, {
    sampleRate: rate,
  });
  expect(peak(alone.x)).toBeGreaterThan(0.1);
  for (const from of [0.75 * rate, 3.5 * rate])
    expect(gap(x.subarray(from + cut, from + 2 * rate), (i) => alone.x[i + cut])).toBeLessThan(1e-5);
});

test('play warns of degrees that have no scale, but only if they are its pitch', async () => {
  const warningsOf = async (voice: string) =>
    (await compile(`play("0 2 4", ${voice})`)).warnings.map(({ message }) => message);
  expect(await warningsOf('(f, g) => circle(f) * g')).toEqual([
    expect.stringContaining('add scale: "C minor"'),
  ]);
  expect(await warningsOf('(f, g) => circle(f) * g, scale: "C minor"')).toEqual([]);
  expect(await warningsOf('(f, g) => polygon(f + 3) * g')).toEqual([]);
});
