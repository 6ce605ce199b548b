import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { bowditch, COMMAND } from '../../cli/bowditch';
import { hasFfmpeg } from '../../data';
import { test } from '../base';
import { channelOf, framesOf, lightIn, NO_FFMPEG, probe, radiusIn, timesOf } from './ffmpeg';

function render(patch: string, name: string, options: string): string {
  const path = test.info().outputPath(name);
  const { status, stderr } = bowditch(['render', '-e', patch, '-o', path, ...options.split(' ')]);
  expect(status, stderr).toBe(0);
  return path;
}

test.describe('ffmpeg reads', () => {
  test.skip(!hasFfmpeg, NO_FFMPEG);

  test('a PNG, which repeats exactly and holds its patch', () => {
    const patch = 'größe = slider(0.2, 0, 1)\ncircle(100) * größe';
    const [png, again] = ['a.png', 'b.png'].map((name) => render(patch, name, '--size 128 --set größe=0.6'));
    expect(probe(png)).toMatchObject([{ codec_name: 'png', width: 128, height: 128 }]);
    expect(radiusIn(framesOf(png)[0])).toBeCloseTo(0.6, 1);
    expect(readFileSync(png).equals(readFileSync(again))).toBe(true);
    const wav = bowditch(['render', png, '-o', '-', '--seconds', '0.01']).bytes;
    expect(wav.readFloatLE(wav.indexOf('data') + 8)).toBeCloseTo(0.6, 6);
  });

  test('a PNG of a patch that names a file on the disk, which it holds too', () => {
    const [folder, drawing] = [
      test.info().outputPath(),
      '<svg xmlns="http://www.w3.org/2000/svg"><circle r="5"/></svg>',
    ];
    writeFileSync(join(folder, 'ring.svg'), drawing);
    writeFileSync(join(folder, 'a.xy'), 'svg("ring.svg") * 0.6');
    const png = join(folder, 'a.png');
    expect(bowditch(['render', join(folder, 'a.xy'), '-o', png, '--size', '128']).status).toBe(0);
    expect(radiusIn(framesOf(png)[0])).toBeCloseTo(0.6, 1);
    bowditch(['unlink', png, '--files', join(folder, 'out')]);
    expect(readFileSync(join(folder, 'out/ring.svg'), 'utf8')).toBe(drawing);
  });

  test('a GIF, which is warm from its first frame, obeys screen() and keeps time', () => {
    const patch = 'screen(persistence: 100ms, intensity: if t < 0.5 then 1 else 0)\ncircle(100) * 0.5';
    const gif = render(patch, 'a.gif', '--size 64 --fps 30 --seconds 1');
    const frames = framesOf(gif);
    const light = frames.map(lightIn);
    expect(radiusIn(frames[0])).toBeCloseTo(0.5, 1);
    expect(light[0] / light[14]).toBeCloseTo(1, 1);
    expect(light[15]).toBeLessThan(0.7 * light[14]);
    expect(timesOf(gif, 'video')).toEqual(
      Array.from({ length: 30 }, (_, i) => Math.round((100 * i) / 30) / 100),
    );
  });

  for (const [format, rate] of [
    ['mp4', 48_000],
    ['webm', 44_100],
  ] as const) {
    test(`${format}, with a flash and its beep together at the start and after a minute`, () => {
      const [fps, beeps] = [5, [0.45, 60.45]];
      const on = beeps.map((time) => `(t >= ${time} and t < ${time + 0.3})`).join(' or ');
      const patch = `on = ${on}\nscreen(persistence: 2ms, glow: 0)\ncircle(1000) * 0.5 * on |> brightness(on)`;
      const video = render(patch, `a.${format}`, `--size 32 --fps ${fps} --seconds 61 --rate ${rate}`);
      expect(probe(video)).toMatchObject([
        { codec_type: 'video', width: 32, height: 32 },
        { codec_type: 'audio', channels: 2, sample_rate: '48000' },
      ]);
      const light = framesOf(video).map(lightIn);
      const half = (Math.min(...light) + Math.max(...light)) / 2;
      const times = timesOf(video, 'video');
      const sound = channelOf(video, 0);
      const [soundStart] = timesOf(video, 'audio');
      expect(light).toHaveLength(61 * fps);
      for (const time of beeps) {
        const flash = times.find((at, i) => at > time - 1 && light[i] > half)!;
        const beep =
          soundStart + sound.findIndex((x, i) => i > (time - 1) * 48_000 && Math.abs(x) > 0.25) / 48_000;
        expect(Math.abs(flash - beep)).toBeLessThan(1 / fps);
        // So the two are within a frame at 240 frames a second too: Opus alone would be 6.5 ms late.
        expect(Math.abs(beep - time)).toBeLessThan(0.002);
        expect(flash - times[0]).toBeCloseTo(Math.ceil(time * fps - 0.5) / fps, 3);
      }
    });
  }
});

test.describe('a video that is cut short leaves the old file, no temporary file and no browser', () => {
  test.skip(process.platform === 'win32', 'Windows has no signals.');
  const STOPPED = expect.stringContaining('The browser stopped before it had finished.');

  /** Those whose command line has the folder in it, with the ids of their parents. */
  function processesIn(folder: string) {
    const lines = spawnSync('ps', ['axww', '-o', 'pid=,ppid=,args=']).stdout.toString().split('\n');
    return lines
      .filter((line) => line.includes(folder))
      .map((line) => ({ line, pid: parseInt(line), parent: Number(line.trim().split(/\s+/)[1]) }));
  }

  for (const [cause, expected] of [
    ['Ctrl+C', [null, 'SIGINT', '']],
    ['the end of the browser', [1, null, STOPPED]],
  ] as const) {
    test(`after ${cause}`, async () => {
      const cwd = test.info().outputPath('out');
      const TMPDIR = mkdtempSync(join(tmpdir(), 'bowditch-'));
      mkdirSync(cwd);
      writeFileSync(`${cwd}/a.gif`, 'old');
      const args = [COMMAND, ...'render -e circle() -o a.gif --size 32 --seconds 3600'.split(' ')];
      const child = spawn(process.execPath, args, { cwd, env: { ...process.env, TMPDIR } });
      const closed = once(child, 'close');
      let said = '';
      child.stderr.on('data', (text) => (said += text));
      try {
        const drafted = () => readdirSync(cwd).some((name) => statSync(`${cwd}/${name}`).size > 3);
        await expect.poll(drafted, { timeout: 90_000 }).toBe(true);
        if (cause === 'Ctrl+C') child.kill('SIGINT');
        else process.kill(processesIn(TMPDIR).find(({ parent }) => parent === child.pid)!.pid, 'SIGKILL');
        expect([...(await closed), said]).toEqual(expected);
      } finally {
        child.kill('SIGINT');
      }
      expect(readdirSync(cwd).map((name) => readFileSync(`${cwd}/${name}`, 'utf8'))).toEqual(['old']);
      await expect.poll(() => processesIn(TMPDIR)).toEqual([]);
      expect(readdirSync(TMPDIR)).toEqual([]);
      rmSync(TMPDIR, { recursive: true });
    });
  }
});
