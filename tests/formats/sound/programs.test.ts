// Files as programs other than ffmpeg write them.
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { openSound } from '../../../src/formats/sound';
import { hasFfmpeg } from '../../data';
import { blobOf, chirps, distance, encode, lanesIn, madeBy, oracle } from './files';

const [RATE, FRAMES] = [48_000, 70_001];

/** A line that makes "out" of "in.wav", and how far ffmpeg's samples may be from ours. */
const LINES: Readonly<Record<string, readonly (readonly [line: string, tolerance: number])[]>> = {
  sox: [
    ['sox in.wav -b 24 out.wav', 0],
    ['sox in.wav -b 8 out.aiff', 0],
    ['sox in.wav -e float -b 64 out.aifc', 0],
    ['sox in.wav -e a-law out.wav', 0],
  ],
  flac: [
    ['flac -0 in.wav -o out', 0],
    ['flac -8 -e -T TITLE=x -S 10x in.wav -o out', 0],
    ['flac --lax -l 32 -b 65535 -r 15 in.wav -o out', 0],
    ['flac -b 16 -l 4 in.wav -o out', 0],
    ['flac --ogg in.wav -o out', 0],
    ['flac -c --ignore-chunk-sizes - < in.wav | cat > out', 0],
  ],
  lame: [
    ['lame -V 2 --tt title --add-id3v2 in.wav out', 5e-4],
    ['lame -b 320 -p -m s in.wav out', 5e-4],
    ['lame --abr 96 --resample 48 --nores in.wav out', 5e-4],
  ],
  oggenc: [
    ['oggenc -q 8 in.wav -o out', 5e-4],
    ['oggenc --skeleton -q -1 in.wav -o out', 5e-4],
  ],
  opusenc: [
    ['opusenc in.wav out', 5e-4],
    ['opusenc --framesize 2.5 --hard-cbr --bitrate 200 in.wav out', 5e-4],
  ],
};

const has = (program: string): boolean =>
  hasFfmpeg && spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;
let input: Buffer | undefined;
const made = (line: string): Buffer =>
  madeBy(line, { 'in.wav': (input ??= encode(RATE, chirps(RATE, 2, FRAMES), '-f wav')) });

describe.for(Object.entries(LINES))('%s', ([program, lines]) => {
  it.skipIf(!has(program)).for(lines)(
    `%s (needs ${program} and ffmpeg)`,
    { timeout: 30_000 },
    async ([line, tolerance]) => {
      const file = made(line);
      const sound = await openSound(blobOf(file));
      expect(distance(await sound.read(0, Infinity), oracle(file, 2))).toBeLessThanOrEqual(tolerance);
      expect(sound).toMatchObject({ sampleRate: RATE, channels: 2, frames: FRAMES, warnings: [] });
    },
  );
});

// ffmpeg rounds ADPCM its own way, so sox is the judge of sox's.
it.skipIf(!has('sox')).for(['ima-adpcm', 'ms-adpcm'])(
  '%s by the standard’s arithmetic (needs sox and ffmpeg)',
  async (coding) => {
    const file = made(`sox in.wav -e ${coding} out.wav`);
    const wanted = lanesIn(madeBy('sox in.wav -t f32 out', { 'in.wav': file }), 2);
    const sound = await openSound(blobOf(file));
    expect(distance(await sound.read(0, Infinity), wanted)).toBe(0);
    expect(sound.frames).toBeGreaterThanOrEqual(FRAMES);
    expect(sound.frames).toBeLessThanOrEqual(wanted[0]!.length);
  },
);
