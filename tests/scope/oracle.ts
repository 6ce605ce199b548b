import type { Energy, Samples } from '../../src/scope';

/** Where the beam is at a time in seconds, and how bright. */
export type Path = (t: number) => readonly [x: number, y: number, brightness?: number];

export interface Exposure {
  /** The beam runs from time 0 to this, in seconds. */
  seconds: number;
  sampleRate: number;
  focus: number;
  persistence: number;
}

/** E by brute force in float64: the midpoint rule, in steps of at most σ/3, with a spot out to 5σ. */
export function integrate(path: Path, exposure: Exposure, raster: Omit<Energy, 'data'>): Float64Array {
  const { seconds, sampleRate, focus, persistence } = exposure;
  const { width, height, pixelsPerUnit } = raster;
  const energy = new Float64Array(width * height);
  const sigma = focus * pixelsPerUnit;
  const reach = Math.ceil(5 * sigma);
  const across = new Float64Array(2 * reach + 1);

  const spot = (t: number, dt: number): void => {
    const [x, y, brightness = 1] = path(t);
    const light = (brightness * dt * Math.exp((t - seconds) / persistence)) / persistence;
    if (light === 0) return;
    const [column, row] = [width / 2 + x * pixelsPerUnit - 0.5, height / 2 - y * pixelsPerUnit - 0.5];
    const [left, top] = [Math.round(column) - reach, Math.round(row) - reach];
    for (let i = 0; i <= 2 * reach; i++) across[i] = Math.exp(-0.5 * ((left + i - column) / sigma) ** 2);
    for (let j = Math.max(0, top); j <= Math.min(height - 1, top + 2 * reach); j++) {
      const peak = (light * Math.exp(-0.5 * ((j - row) / sigma) ** 2)) / (2 * Math.PI * focus ** 2);
      for (let i = Math.max(0, left); i <= Math.min(width - 1, left + 2 * reach); i++) {
        energy[j * width + i] += peak * across[i - left];
      }
    }
  };

  for (let n = 0; n < Math.round(seconds * sampleRate); n++) {
    const [[x0, y0], [x1, y1]] = [path((n + 0.25) / sampleRate), path((n + 0.75) / sampleRate)];
    const forDecay = 50 / (sampleRate * persistence);
    const steps = Math.ceil(Math.max((6 * Math.hypot(x1 - x0, y1 - y0)) / focus, forDecay));
    for (let step = 0.5; step < steps; step++) spot((n + step / steps) / sampleRate, 1 / sampleRate / steps);
  }
  return energy;
}

/** The path that joins samples with straight lines, each as bright as the sample at which it arrives. */
export function polyline({ x, y, brightness }: Samples, sampleRate: number): Path {
  return (t) => {
    const n = Math.floor(t * sampleRate);
    const part = t * sampleRate - n;
    return [x[n] + part * (x[n + 1] - x[n]), y[n] + part * (y[n + 1] - y[n]), brightness?.[n + 1] ?? 1];
  };
}

/** Interpolates one period of samples, which must be an even number, with an ideal sinc. `time` is counted in samples. */
export function bandLimited(period: ArrayLike<number>, time: number): number {
  const kernel = (t: number): number =>
    Math.abs(Math.sin((Math.PI * t) / period.length)) < 1e-12
      ? 1
      : Math.sin(Math.PI * t) / (period.length * Math.tan((Math.PI * t) / period.length));
  return sum(Array.from(period, (value, n) => value * kernel(time - n)));
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Σ|measured − truth| / Σ truth. Light in the wrong place counts twice: once as missing, once as extra. */
export function misplaced(measured: ArrayLike<number>, truth: Float64Array | Float32Array): number {
  return sum(truth.map((value, index) => Math.abs(measured[index] - value))) / sum(truth);
}

/** The light in the pixels whose centres, in signal units, pass `where`. A steady beam has 1 in all. */
export function lightIn(energy: Energy, where: (x: number, y: number) => boolean = () => true): number {
  const { data, width, height, pixelsPerUnit } = energy;
  const x = (index: number): number => ((index % width) + 0.5 - width / 2) / pixelsPerUnit;
  const y = (index: number): number => (height / 2 - Math.floor(index / width) - 0.5) / pixelsPerUnit;
  return sum(data.filter((_, index) => where(x(index), y(index)))) / pixelsPerUnit ** 2;
}
