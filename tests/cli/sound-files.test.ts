import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasFfmpeg } from '../data';
import { chirps, distance, encode, oracle } from '../formats/sound/files';
import { publicSounds, rmsOf } from '../formats/sound/public';
import { bowditch } from './bowditch';

/** The rate, X and Y of a stereo float file. */
function contentsOf(wav: Buffer): { rate: number; lanes: Float32Array[] } {
  const samples = new Float32Array(new Uint8Array(wav.subarray(wav.indexOf('data') + 8)).buffer);
  return {
    rate: wav.readUInt32LE(24),
    lanes: [0, 1].map((side) => samples.filter((_, i) => i % 2 === side)),
  };
}

/** The decoders' own tests read every file. The command gets one of each format, number of channels and outcome. */
const kinds = new Map(
  publicSounds.map((sound) => [`${extname(sound.name)} ${sound.expected?.channels}`, sound]),
);

describe.skipIf(publicSounds.length === 0)(
  'other people’s files (need the public data)',
  { timeout: 30_000 },
  () => {
    it.for([...kinds.values()])('$name', ({ path, expected }) => {
      const { status, bytes, stderr } = bowditch(['render', path, '-o', '-']);
      expect(status).toBe(expected ? 0 : 1);
      if (!expected)
        return expect(stderr).toContain(`${path}: This WAV file is cut short: it ends before its`);
      const { rate, lanes } = contentsOf(bytes);
      expect([rate, lanes[0]!.length]).toEqual([expected.rate, expected.frames]);
      lanes.forEach((lane, side) => {
        const level = expected.rms[side] ?? expected.rms[0]!;
        expect(Math.abs(rmsOf(lane) - level)).toBeLessThanOrEqual(level * 1e-5);
      });
    });
  },
);

describe.skipIf(!hasFfmpeg)(
  'the built command finds its decoders (needs ffmpeg)',
  { timeout: 30_000 },
  () => {
    it.for(['-f mp3', '-f ogg -c libvorbis', '-f ogg -c libopus', '-f ipod'])('%s', (options) => {
      const input = encode(48_000, chirps(48_000, 2, 72_000), options);
      const { lanes } = contentsOf(bowditch(['render', '-', '-o', '-'], { input }).bytes);
      expect(lanes[0]).toHaveLength(72_000);
      expect(distance(lanes, oracle(input, 2))).toBeLessThan(5e-4);
    });

    it('an M4A’s name means nothing to ffmpeg, as the input or in a patch', ({ onTestFinished }) => {
      const cwd = mkdtempSync(join(tmpdir(), 'bowditch-'));
      onTestFinished(() => rmSync(cwd, { recursive: true }));
      const file = encode(48_000, chirps(48_000, 2, 24_000), '-f ipod');
      const wanted = oracle(file, 2);
      for (const [name, ...call] of [
        ['-version', '--', '-version'],
        ['concat:a|b', '-e', 'audio("concat:a|b")'],
      ]) {
        writeFileSync(join(cwd, name!), file);
        const { lanes } = contentsOf(
          bowditch(['render', '-o', '-', '--seconds', '0.5', ...call], { cwd }).bytes,
        );
        expect(lanes[0]).toHaveLength(24_000);
        expect(distance(lanes, wanted)).toBeLessThan(1e-6);
      }
    });
  },
);
