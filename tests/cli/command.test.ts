import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { gap, TAU } from '../play';
import { bowditch, COMMAND } from './bowditch';

let cwd: string;
beforeEach(() => void (cwd = mkdtempSync(join(tmpdir(), 'bowditch-'))));
afterEach(() => rmSync(cwd, { recursive: true }));

const run = (line: string, input?: string) => bowditch(line.split(' '), { cwd, input });

/** The left channel of a stereo float file. */
function left(wav: Buffer): Float32Array {
  const samples = new Float32Array(Uint8Array.from(wav.subarray(wav.indexOf('data') + 8)).buffer);
  return samples.filter((_, i) => i % 2 === 0);
}

test('a file, standard input and -e give the same five seconds', () => {
  writeFileSync(join(cwd, 'ring.xy'), 'circle(440)');
  for (const input of ['ring.xy', '-', '-e circle(440)']) {
    expect(run(`render ${input} -o out.wav`, 'circle(440)')).toMatchObject({ status: 0, stderr: '' });
    const x = left(readFileSync(join(cwd, 'out.wav')));
    expect(x).toHaveLength(240_000);
    expect(gap(x, (i) => Math.cos((TAU * 440 * i) / 48_000))).toBeLessThan(1e-5);
  }
  expect(readdirSync(cwd)).toEqual(['out.wav', 'ring.xy']);
});

test('--set takes units and points, --start a time, and --no-fit leaves the size', () => {
  const patch = 'shift = slider(0, 0, 360deg)\ncircle(100.5) * 2 |> rotate(shift) |> move(a)';
  const { bytes } = run(
    'render - -o - --seconds 0.01 --start 86401 --no-fit --set shift=90deg --set a=0.25,-1',
    patch,
  );
  expect(gap(left(bytes), (i) => 0.25 + 2 * Math.sin((TAU * 100.5 * i) / 48_000))).toBeLessThan(1e-4);
});

test('--start gives a slice of the whole, state and all', () => {
  const { bytes } = run('render -e feedback(p=>p+1) -o - --start 2 --seconds 0.01 --no-fit');
  expect(gap(left(bytes), (i) => 96_001 + i)).toBe(0);
});

test.each([
  ['-e circle()*2', 'Scaled by 0.500'],
  ['-e circle()*2 --no-fit --bits 16', 'warning: Samples past ±1 were clipped'],
  ['-e sqrt(sine())', 'warning: The patch made a NaN'],
  ['-e delay(u,1ms) --start 601', 'begin afresh'],
  ['-e mic()', 'warning: An export has no microphone'],
])('render %s says so', (args, note) => {
  expect(run(`render ${args} -o out.wav --seconds 0.1`)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(note),
  });
});

test('check names the file, line and column, with carets', () => {
  writeFileSync(join(cwd, 'spiral.xy'), '// a ring\r\n\r\n\t半 = cirlce() // \x1b[2J\r\n');
  expect(run('check spiral.xy')).toMatchObject({
    status: 1,
    stderr:
      'spiral.xy:3:6: There is no "cirlce". Did you mean "circle"?\n  \t半 = cirlce() // \uFFFD[2J\n  \t     ^^^^^^\n',
  });
  const { status, stdout } = run('check spiral.xy --json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    [{ file: 'spiral.xy', line: 3, column: 6, severity: 'error' }],
  ]);
});

test('a warning is no failure', () => {
  expect(run('check -e slider(2,0,1)')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('1:8: warning: '),
  });
  expect(run('check -e circle() --json')).toMatchObject({ status: 0, stdout: '[]\n' });
});

test.each([
  [1, 'render -e cirlce() -o out.wav', '<text>:1:1: There is no'],
  [1, 'render missing.xy -o out.wav', 'missing.xy: Cannot read this file: no such file'],
  [1, 'render . -o out.wav', 'it is a folder'],
  [1, 'render -e u -o nowhere/out.wav', 'there is no such folder'],
  [2, 'render -e u', '--output'],
  [2, 'render -o out.wav', 'Give one patch'],
  [2, 'render ring.xy -e u -o out.wav', 'Give one patch'],
  [2, 'render -e u -o out.txt', 'end the name in .wav'],
  [2, 'render -e u -o out.wav --seconds -1', 'a number from 0'],
  [2, 'render -e u -o out.wav --rate 44.1', 'a whole number from 3000'],
  [2, 'render -e u -o out.wav --channels z', 'xy, xyz, xyrgb'],
  [2, 'render -e a -o out.wav --set q=1', 'no slider or handle "q". It has "a".'],
  [2, 'render -e a -o out.wav --set a', 'Write a name and a fixed value'],
  [2, 'render -e k=slider(1,0,2);k -o out.wav --set k=3', 'goes from 0 to 2'],
  [2, 'paint', 'unknown command'],
])('exit %d for %s, and the old file stays', (status, line, message) => {
  writeFileSync(join(cwd, 'out.wav'), 'old');
  expect(run(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name), 'utf8'))).toEqual(['old']);
});

test.skipIf(process.platform === 'win32')('an interrupted render leaves nothing behind', async () => {
  const child = spawn(
    process.execPath,
    [COMMAND, ...'render -e sum(1..200,saw) -o out.wav --seconds 3600'.split(' ')],
    { cwd },
  );
  await vi.waitUntil(() => readdirSync(cwd).length > 0, 30_000);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(cwd)).toEqual([]);
});
