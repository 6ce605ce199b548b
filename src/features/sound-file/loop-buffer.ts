import { Resampler } from '../../engine/resampler';
import { type SoundFile, toSamples, type Wiring } from '../../formats/sound';
import { silence } from '../../formats/sound/sound-file';

/** Frames. A file this short is read once, and not at each pass of its loop. */
const SHORT = 2 ** 17;

const clipped = (samples: Float32Array, least: number): Float32Array =>
  samples.map((value) => Math.min(Math.max(value, least), 1));

/** A sound file repeated without end, and silent before its start. Any part of it can be had at once. */
export class LoopBuffer {
  private whole: Promise<Float32Array[]> | undefined;

  constructor(private readonly file: SoundFile) {}

  /** Every channel, at the file's own rate. */
  async read(start: number, count: number): Promise<Float32Array[]> {
    const { channels, frames } = this.file;
    const parts = silence(channels, count);
    const whole = frames <= SHORT ? await (this.whole ??= this.file.read(0, frames)) : undefined;
    for (let at = Math.max(0, -start); at < count;) {
      const from = (start + at) % frames;
      const length = Math.min(count - at, frames - from);
      const piece =
        whole?.map((samples) => samples.subarray(from, from + length)) ??
        (await this.file.read(from, length));
      piece.forEach((samples, channel) => parts[channel]!.set(samples, at));
      at += length;
    }
    return parts;
  }

  /** X, Y and brightness for a device. `start` and `count` are at its rate. */
  async sound(start: number, count: number, sampleRate: number, wiring: Wiring): Promise<Float32Array[]> {
    const resampler = new Resampler(this.file.sampleRate, sampleRate);
    const step = this.file.sampleRate / sampleRate;
    resampler.origin = Math.floor(start * step) - resampler.reach;
    const source = await this.read(resampler.origin, Math.ceil(count * step) + 2 * resampler.reach + 2);
    const resampled = (samples: Float32Array): Float32Array => {
      const result = new Float32Array(count);
      if (samples.every((value) => value === samples[0])) return result.fill(samples[0]!);
      resampler.position = start;
      resampler.fill(samples, result);
      return result;
    };

    const { x, y, brightness, r, g, b } = toSamples(source, wiring);
    const light = r && g && b ? r.map((red, i) => Math.max(red, g[i]!, b[i]!)) : brightness;
    // A float file may go far past full scale, where the volume would not make it safe.
    const left = resampled(clipped(x, -1));
    return [left, y === x ? left.slice() : resampled(clipped(y, -1)), clipped(resampled(light), 0)];
  }
}
