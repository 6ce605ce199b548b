import { compile, createEngine } from '../src';

export const TAU = 2 * Math.PI;

export async function start(text: string, { sampleRate = 48_000, fit = false } = {}) {
  const engine = createEngine({ sampleRate, fit });
  engine.load(await compile(text));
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

/** The largest step from one sample to the next. */
export const steepest = (samples: ArrayLike<number>) => gap(samples, (i) => samples[Math.max(0, i - 1)]);

export const joined = (pieces: Float32Array[]) => Float32Array.from(pieces.flatMap((piece) => [...piece]));
