import { compile, createEngine } from '../src';
import { wavSamples, wavWrapping } from '../src/formats/wav';

export const TAU = 2 * Math.PI;

/** A WAV file of float32, with a formula of the time for each channel. */
export function wavOf(sampleRate: number, frames: number, ...channels: ((t: number) => number)[]) {
  const format = { sampleRate, channels: channels.length, bits: 32 } as const;
  const samples = channels.map((at) => Float32Array.from({ length: frames }, (_, i) => at(i / sampleRate)));
  const { head, tail } = wavWrapping(format, frames);
  return Buffer.concat([head, wavSamples(format, samples, frames), tail]);
}

export async function start(text: string, { sampleRate = 48_000, fit = false, files = {} } = {}) {
  const engine = createEngine({ sampleRate, fit });
  engine.load(await compile(text, { files }));
  return engine;
}

export async function play(text: string, count = 4800, options = {}) {
  return (await start(text, options)).render(count);
}

/** The largest gap between samples and a formula of their index. A NaN anywhere gives NaN, which passes no test. */
export function gap(samples: ArrayLike<number>, expected: (index: number) => number): number {
  let worst = 0;
  for (let i = 0; i < samples.length; i++) worst = Math.max(worst, Math.abs(samples[i] - expected(i)));
  return worst;
}

export const peak = (samples: ArrayLike<number>) => gap(samples, () => 0);

/** From the least sample to the greatest. */
export function swing(samples: ArrayLike<number>): number {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < samples.length; i++) {
    least = Math.min(least, samples[i]);
    most = Math.max(most, samples[i]);
  }
  return most - least;
}

/** The largest step from one sample to the next. */
export const steepest = (samples: ArrayLike<number>) => gap(samples, (i) => samples[Math.max(0, i - 1)]);

export function joined(pieces: Float32Array[]): Float32Array {
  const whole = new Float32Array(pieces.reduce((length, piece) => length + piece.length, 0));
  for (let i = 0, at = 0; i < pieces.length; at += pieces[i++].length) whole.set(pieces[i], at);
  return whole;
}
