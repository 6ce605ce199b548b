import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { hasFfmpeg, publicData } from '../data';
import { gap, TAU } from '../play';
import { bowditch, COMMAND } from './bowditch';

let cwd: string;
beforeEach(() => void (cwd = mkdtempSync(join(tmpdir(), 'bowditch-'))));
afterEach(() => rmSync(cwd, { recursive: true }));

const run = (line: string) => bowditch(line.split(' '), { cwd });
const ffmpeg = (line: string) =>
  execFileSync('ffmpeg', ['-v', 'error', ...line.split(' ')], { cwd, maxBuffer: 1e8 });
const floats = (bytes: Buffer) => new Float32Array(Uint8Array.from(bytes).buffer);

describe.skipIf(!hasFfmpeg)('with ffmpeg', () => {
  test.each([16, 24, 32])('a WAV of %d bits, five channels and 192 kHz is read back', (bits) => {
    run(
      `render -e color(circle(100),1,0.5,0.25)*0.5 -o a.wav --seconds 0.1 --rate 192000 --channels xyrgb --bits ${bits}`,
    );
    const samples = floats(ffmpeg('-i a.wav -f f32le -'));
    const expected = (i: number) => {
      const angle = (TAU * 100 * Math.floor(i / 5)) / 192_000;
      return [0.5 * Math.cos(angle), 0.5 * Math.sin(angle), 1, 0.5, 0.25][i % 5];
    };
    expect(samples).toHaveLength(5 * 19_200);
    expect(gap(samples, expected)).toBeLessThan(bits === 16 ? 2 ** -14 : 1e-6);
  });

  test('a sound file keeps its own rate and length unless told', () => {
    ffmpeg(
      '-f lavfi -i aevalsrc=sin(2*PI*500*t)/2|0|0.25:c=3.0:s=22050:d=0.5 -c:a flac -sample_fmt s32 in.flac',
    );
    expect(run('render in.flac -o own.wav --channels xyz')).toMatchObject({ status: 0, stderr: '' });
    expect(ffmpeg('-i own.wav -f f32le -').equals(ffmpeg('-i in.flac -f f32le -'))).toBe(true);

    run('render in.flac -o told.wav --rate 96000 --start 0.1 --seconds 0.2');
    const samples = floats(ffmpeg('-i told.wav -f f32le -'));
    expect(samples).toHaveLength(2 * 19_200);
    expect(gap(samples, (i) => (i % 2 ? 0 : Math.sin((TAU * 500 * (i / 2)) / 96_000) / 2))).toBeLessThan(
      1e-4,
    );
    expect(run('render in.flac -o late.wav --start 2').stderr).toContain('It is 0.5 s long');
  });
});

test.skipIf(!publicData)('oscilloscope music is copied at its own rate, length and level', () => {
  const name = 'scope-music/konichiwa.wav';
  const { rate, frames, rms } = JSON.parse(readFileSync(join(publicData!, 'audio-expected.json'), 'utf8'))[
    name
  ];
  const { bytes } = bowditch(['render', join(publicData!, name), '-o', '-']);
  const left = floats(bytes.subarray(bytes.indexOf('data') + 8)).filter((_, i) => i % 2 === 0);
  expect([bytes.readUInt32LE(24), left.length]).toEqual([rate, frames]);
  expect(Math.sqrt(left.reduce((sum, x) => sum + x * x, 0) / frames)).toBeCloseTo(rms[0], 5);
});

test('an SVG of a circle is one line at its radius', () => {
  expect(run('render -e circle(100)*0.5 -o a.svg')).toMatchObject({ status: 0, stderr: '' });
  const lines = [...readFileSync(join(cwd, 'a.svg'), 'utf8').matchAll(/points="([^"]*)"/g)];
  const points = lines[0][1].split(' ').map((point) => point.split(',').map(Number));
  expect(lines).toHaveLength(1);
  expect(
    gap(
      Float32Array.from(points, ([x, y]) => Math.hypot(x - 100, y - 100)),
      () => 50,
    ),
  ).toBeLessThan(0.01);
});

test('ILDA frames are numbered, and share out every sample', () => {
  run('render -e (t,0) -o a.ild --seconds 1 --fps 7');
  const file = readFileSync(join(cwd, 'a.ild'));
  const xs: number[] = [];
  let at = 0;
  for (let frame = 0; frame < 7; frame++) {
    const [records, number, total] = [24, 26, 28].map((field) => file.readUInt16BE(at + field));
    expect([file.toString('latin1', at, at + 4), number, total]).toEqual(['ILDA', frame, 7]);
    for (let i = 0; i < records; i++) xs.push(file.readInt16BE(at + 32 + 8 * i));
    at += 32 + 8 * records;
  }
  expect([xs.length, file.length - at, file.readUInt16BE(at + 24)]).toEqual([30_000, 32, 0]);
  expect(gap(Float32Array.from(xs), (i) => (32_767 * i) / 30_000)).toBeLessThan(0.51);
});

test.each([
  ['a.png --size 5000', 'from 16 to 4096 pixels'],
  ['a.mp4 --size 641x480', 'an even width and height, such as 642x480'],
  ['a.gif --fps 60', 'at most 50 frames'],
  ['a.webm --seconds 0', 'nothing to draw'],
  ['a.svg --seconds 60', 'at most 21 s'],
  ['a.ild --seconds 3000', 'holds 65535 frames, which is 2184 s'],
  ['a.ild --fps 1 --rate 96000', 'these would have 96000'],
])('-o %s is a wrong call', (options, message) => {
  expect(run(`render -e u -o ${options}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(cwd)).toEqual([]);
});

test.each([
  [join(tmpdir(), 'no-such-browser'), 'which is not a program'],
  [process.execPath, 'could not be started'],
])('with %s for a browser, a picture fails and the old file stays', (BOWDITCH_CHROME, message) => {
  writeFileSync(join(cwd, 'a.png'), 'old');
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, ...'render -e u -o a.png'.split(' ')], {
    cwd,
    env: { ...process.env, BOWDITCH_CHROME },
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name), 'utf8'))).toEqual(['old']);
});
