import { Fft } from '../scope/views/fft';

let fft: Fft | undefined;

/** The transform of some values, padded with zeros to `size`. It is valid until the next call. */
function transformed(values: Float64Array, size: number): Fft {
  if (fft?.size !== size) fft = new Fft(size);
  fft.real.fill(0);
  fft.imaginary.fill(0);
  for (let i = 0; i < values.length; i++) fft.real[fft.order[i]!] = values[i]!;
  fft.transform();
  return fft;
}

/** The power in each bin, including the negative frequencies. The values are padded to at least twice their length. */
export function powerOf(values: Float64Array): Float64Array {
  const { real, imaginary } = transformed(values, 2 ** Math.ceil(Math.log2(2 * values.length)));
  return real.map((part, i) => part ** 2 + imaginary[i]! ** 2);
}

/** The sum of the products of some values with themselves, for each lag. */
export function autocorrelationOf(values: Float64Array): Float64Array {
  const power = powerOf(values);
  return transformed(power, power.length)
    .real.slice(0, values.length)
    .map((sum) => sum / power.length);
}

/** The top of the parabola through three evenly spaced values: its offset from the middle one, and its height. */
export function parabolaPeak(before: number, middle: number, after: number): { at: number; height: number } {
  const bend = before - 2 * middle + after;
  const at = bend < 0 ? Math.min(Math.max((before - after) / (2 * bend), -1), 1) : 0;
  return { at, height: middle + ((after - before) * at) / 4 };
}
