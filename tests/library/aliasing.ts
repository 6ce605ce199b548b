import { play, TAU } from '../play';
import { EXAMPLE_FILES as files } from './example-files';

const RATE = 48_000;
/** A tenth of a second, so that the bins are 10 Hz apart. Every harmonic of 110 Hz, and every alias of one, is then on a bin. */
const LENGTH = 4800;
const HIGHEST = 16_000;

const COS = Float64Array.from({ length: LENGTH }, (_, i) => Math.cos((TAU * i) / LENGTH));
const SIN = Float64Array.from({ length: LENGTH }, (_, i) => Math.sin((TAU * i) / LENGTH));

function powerAt(samples: Float32Array, bin: number): number {
  let [real, imaginary] = [0, 0];
  for (let i = 0, turn = 0; i < LENGTH; i++, turn += bin) {
    if (turn >= LENGTH) turn -= LENGTH;
    real += samples[i] * COS[turn];
    imaginary += samples[i] * SIN[turn];
  }
  return real ** 2 + imaginary ** 2;
}

/** Decibels: the power in X and Y under 16 kHz that is not at a harmonic of `freq`, against the power that is. */
export async function aliasing(text: string, freq = 110): Promise<number> {
  const { x, y } = await play(`freq = ${freq}\n${text}`, 2 * LENGTH, { files });
  const settled = [x.slice(LENGTH), y.slice(LENGTH)];
  let [stray, harmonic] = [0, 0];
  for (let bin = 1; (bin * RATE) / LENGTH < HIGHEST; bin++) {
    const power = powerAt(settled[0], bin) + powerAt(settled[1], bin);
    if (((bin * RATE) / LENGTH) % freq === 0) harmonic += power;
    else stray += power;
  }
  return 10 * Math.log10(stray / harmonic);
}
