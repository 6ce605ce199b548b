import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { compile, createEngine } from '../../dist/lib/index.js';
import { Resampler } from '../../src/engine/resampler';
import { openSound } from '../../src/formats/sound';
import { publicData } from '../data';

/** Gives the same signal at any rate: so many frames of so many samples. */
type SampleSource = (
  sampleRate: number,
  frames: number,
  length: number,
) => Promise<Record<'x' | 'y', Float32Array>>;

const example =
  (name: string): SampleSource =>
  async (sampleRate, frames, length) => {
    const engine = createEngine({ sampleRate });
    engine.load(await compile(await readFile(new URL(`../../examples/${name}`, import.meta.url), 'utf8')));
    return engine.render(frames * length);
  };

/** Frames taken evenly from the whole of a recording, which loops if it is too short for that. */
const recording =
  (name: string): SampleSource =>
  async (sampleRate, frames, length) => {
    const sound = await openSound(new Blob([await readFile(join(publicData!, 'scope-music', name))]));
    const stride = Math.max(
      1,
      Math.floor(((sound.frames / sound.sampleRate) * sampleRate) / length / frames),
    );
    const [x, y] = (await sound.read(0, sound.frames)).map((channel) => {
      const resampler = new Resampler(sound.sampleRate, sampleRate);
      const resampled = new Float32Array(frames * length);
      for (let frame = 0; frame < frames; frame++) {
        resampler.position = frame * stride * length;
        resampler.fill(channel, resampled.subarray(frame * length, (frame + 1) * length), true);
      }
      return resampled;
    });
    return { x, y };
  };

if (!publicData) console.log('The recordings are left out: there is no folder of public data.');

export const MATERIAL: Record<string, SampleSource> = {
  'bloom.xy': example('bloom.xy'),
  'knot.xy': example('knot.xy'),
  ...(publicData && {
    'konichiwa.wav': recording('konichiwa.wav'),
    'icosahedron.wav': recording('icosahedron.wav'),
  }),
};
