import { openAsBlob } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isSound, openSound } from '../../../src/formats/sound';
import { publicSounds, rmsOf } from './public';

describe.skipIf(publicSounds.length === 0)('other people’s sound files (need the public data)', () => {
  it.for(publicSounds)('$name', async ({ path, expected }) => {
    const file = await openAsBlob(path);
    expect(await isSound(file)).toBe(true);
    if (!expected)
      return expect(openSound(file)).rejects.toThrow(/WAV file is cut short: it ends before its/);
    const { sampleRate, channels, frames, read } = await openSound(file);
    expect([sampleRate, channels, frames]).toEqual([expected.rate, expected.channels, expected.frames]);
    const levels = (await read(0, frames)).map(rmsOf);
    expected.rms.forEach((rms, i) => expect(Math.abs(levels[i]! - rms)).toBeLessThanOrEqual(rms * 1e-5));
  });
});
