/**
 * A run of samples, in arrays of one length. Brightness and colour run from 0 to 1 and belong to the
 * stroke that arrives at their sample. A position that is not finite darkens the strokes on both sides.
 */
export interface Samples {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  brightness?: ArrayLike<number>;
  /** Linear light. Give all three or none; with none the beam has the phosphor's colour. */
  r?: ArrayLike<number>;
  g?: ArrayLike<number>;
  b?: ArrayLike<number>;
}

/** The light on the phosphor, before intensity, glow and the tone map. */
export interface Energy {
  /** Light per square signal unit at each pixel's centre, top row first. The origin is in the middle. */
  data: Float32Array;
  width: number;
  height: number;
  pixelsPerUnit: number;
}

const CHANNELS = ['x', 'y', 'brightness', 'r', 'g', 'b'] as const;

/** Throws unless the arrays are there and agree. Callers in plain JavaScript may pass anything. */
export function checkSamples(samples: Partial<Samples> | undefined, sampleRate: number): void {
  if (!(Number.isFinite(sampleRate) && sampleRate > 0)) {
    throw new RangeError(`The sample rate must be a number of hertz above 0, but it is ${sampleRate}.`);
  }
  if (!samples?.x || !samples.y) throw new TypeError('The scope needs samples as { x, y }: two arrays.');
  for (const name of CHANNELS) {
    const channel = samples[name];
    if (!channel) continue;
    if (typeof channel.length !== 'number') throw new TypeError(`${name} must be an array of samples.`);
    if (channel.length !== samples.x.length) {
      throw new RangeError(`x has ${samples.x.length} samples, but ${name} has ${channel.length}.`);
    }
  }
  if (!samples.r !== !samples.g || !samples.r !== !samples.b) {
    throw new TypeError('Colour needs all of r, g and b.');
  }
}
