import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { gap, TAU } from '../play';
import { bowditch } from './bowditch';

const cwd = mkdtempSync(join(tmpdir(), 'bowditch-'));
afterAll(() => rmSync(cwd, { recursive: true }));

function render(text: string, options = '') {
  const said = bowditch(['render', '-e', text, '-o', 'a.wav', ...options.split(' ').filter(Boolean)], {
    cwd,
  });
  const file = said.status === 0 ? readFileSync(join(cwd, 'a.wav')) : Buffer.from('data    ');
  const { buffer } = Uint8Array.from(file.subarray(file.indexOf('data') + 8));
  return {
    ...said,
    samples: options.includes('--bits 16') ? new Int16Array(buffer) : new Float32Array(buffer),
  };
}

test('an export reports its levels', () => {
  const { stdout, stderr } = render('sine(1000) * -20dB + (0.01, 0)', '--seconds 1');
  expect(stderr).toBe('');
  expect(stdout).toMatch(
    /^a\.wav: Loudness -20\.0 LUFS\. True peak -19\.2 dBTP at 0\.\d{3} s\. DC 0\.0100 left, 0\.0000 right\.\n$/,
  );
  expect(render('(0, 0)').stdout).toContain('Loudness none (too short or too quiet). True peak none.');
});

test('the levels are of what is written, and never go into it', () => {
  expect(render('(2, 0)', '--no-fit --bits 16 --seconds 0.1').stdout).toContain('True peak 0.0 dBTP');
  for (const output of ['-', '/dev/stdout']) {
    const { bytes } = bowditch(['render', '-e', 'circle()', '--seconds', '0.1', '-o', output]);
    expect(bytes.length).toBe(bytes.readUInt32LE(4) + 8);
  }
});

test.each([
  ['', 0.75, 0.125],
  ['--channels xy', 0.5, 0.25],
  ['--channels heard', 0.25, -0.125],
])('with hear, "%s" holds %d and %d', (option, left, right) => {
  const { samples, stderr } = render('(0.5, 0.25); hear((0.25, -0.125))', `--seconds 0.1 ${option}`);
  expect([samples.length, gap(samples, (i) => (i % 2 ? right : left))]).toEqual([9600, 0]);
  expect(stderr).toEqual(option ? '' : expect.stringContaining('the beam and hear() together'));
});

test('it says which sound was scaled, and when there is none to write', () => {
  expect(render('(0.5, 0); hear(2)', '--seconds 0.1').stderr).toMatch(
    /plays was scaled by 0\.500[^]*together were scaled by 0\.667/,
  );
  expect(render('(0.5, 0); hear(2)', '--seconds 0.1 --channels xy').stderr).toBe('');
  expect(render('circle()', '--seconds 0.1 --channels heard').stderr).toContain(
    'Nothing was played by hear()',
  );
});

test('dither is asked for, and keeps off brightness', () => {
  const options = '--seconds 0.1 --bits 16 --channels xyz';
  const text = '(0.25, 0) |> brightness(0.5)';
  expect(gap(render(text, options).samples, (i) => [8192, 0, 16_384][i % 3])).toBe(0);
  const { samples } = render(text, `${options} --dither`);
  const seen = [0, 1, 2].map((channel) => new Set(samples.filter((_, i) => i % 3 === channel)));
  expect(seen).toEqual([new Set([8191, 8192, 8193]), new Set([-1, 0, 1]), new Set([16_384])]);
  expect(render(text, '--dither')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('16 or 24 bits'),
  });
});

const PIECE =
  'bpm = slider(240, 60, 480)\narrange([circle(100) * 0.5, star() |> echo(50ms)], bars: [1, 0.5])';

test.each([
  ['', 1.5],
  ['--start 0.5', 1],
  ['--start 2 --seconds 0.25', 0.25],
  ['--set bpm=120', 3],
])('with "%s" a piece gives %d s', (options, seconds) => {
  expect(render(PIECE, options).samples).toHaveLength(2 * 48_000 * seconds);
});

test('nothing starts after the end, and a piece that loops has none', () => {
  expect(render(PIECE, '--start 1.5').stderr).toContain('It is 1.5 s long, so nothing starts at 1.5 s.');
  expect(render('arrange([circle()], 1, loop: 1)').samples).toHaveLength(2 * 48_000 * 5);
});

test.each([PIECE, 'circle(100) * (if t < 0.1 then 2 else 1); hear(saw(70))'])(
  'a late start is a slice of the whole of %j',
  (text) => {
    const whole = render(text, '--seconds 1.4').samples;
    const { samples } = render(text, '--start 1.15 --seconds 0.25');
    expect(gap(samples, (i) => whole[2 * 55_200 + i])).toBe(0);
  },
);

test('however long the piece, a late start has its past', () => {
  const text = 'arrange([(sine(1 + t / 1000), 0)], bars: 400)';
  const { samples, stderr } = render(text, '--rate 3000 --start 700.25 --seconds 0.01');
  const seconds = (i: number) => 700.25 + i / 6000;
  expect(stderr).toBe('');
  expect(
    gap(samples, (i) => (i % 2 ? 0 : Math.sin(TAU * (seconds(i) + seconds(i) ** 2 / 2000)))),
  ).toBeLessThan(2e-3);
});
