import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const blobOf = (...parts: (Uint8Array | string)[]): Blob => new Blob(parts as BlobPart[]);

const u32 = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer);

/** A RIFF chunk, with no pad byte. `size` is what it claims. */
export const chunk = (id: string, body: Uint8Array, size = body.length): Buffer =>
  Buffer.concat([Buffer.from(id), u32(size), body]);

export function formatChunk({
  tag = 1,
  channels = 1,
  rate = 8000,
  bits = 16,
  width = Math.ceil(bits / 8),
}): Buffer {
  const block = channels * width;
  const words = [tag | (channels << 16), rate, rate * block, block | (bits << 16)];
  return chunk('fmt ', Buffer.concat(words.map(u32)));
}

export const riff = (...chunks: Uint8Array[]): Buffer =>
  chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));

/** A WAV of 32-bit floats. */
export function floatWav(rate: number, lanes: readonly ArrayLike<number>[]): Buffer {
  const channels = lanes.length;
  const samples = new Float32Array(lanes[0]!.length * channels).map(
    (_, i) => lanes[i % channels]![Math.floor(i / channels)]!,
  );
  return riff(
    formatChunk({ tag: 3, channels, rate, bits: 32 }),
    chunk('data', new Uint8Array(samples.buffer)),
  );
}

/** An ID3v2.4 tag with nothing but padding. */
export const id3 = (size: number): Buffer =>
  Buffer.concat([Buffer.from('ID3\x04\0\0\0\0'), Uint8Array.of(size >> 7, size & 127), Buffer.alloc(size)]);

/** Numbers from 0 to 1 that are the same in each run (Park and Miller). */
export const seeded = (seed: number) => (): number => (seed = (seed * 48_271) % 0x7fff_ffff) / 0x7fff_ffff;

/** A rising tone in each channel, so that no stretch or channel passes for another, and a little noise. */
export function chirps(rate: number, channels: number, frames: number): Float32Array[] {
  const random = seeded(7);
  return Array.from({ length: channels }, (_, channel) =>
    new Float32Array(frames).map((_, i) => {
      const t = i / rate;
      return 0.5 * Math.sin(2 * Math.PI * (60 + 45 * channel + 20 * t) * t) + 0.02 * (random() - 0.5);
    }),
  );
}

/** Runs a line of the shell in a new folder that holds `files`, and gives the file "out", whatever its ending. */
export function madeBy(line: string, files: Readonly<Record<string, Uint8Array>>): Buffer {
  const cwd = mkdtempSync(join(tmpdir(), 'bowditch-sound-'));
  try {
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
    execFileSync('sh', ['-c', line], { cwd, stdio: 'pipe' });
    return readFileSync(
      join(
        cwd,
        readdirSync(cwd).find((name) => name.startsWith('out'))!,
      ),
    );
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Converts any number of files in one run, since ffmpeg takes longer to start than to do one. */
function ffmpeg(jobs: readonly (readonly [input: Uint8Array, options: string])[]): Buffer[] {
  const cwd = mkdtempSync(join(tmpdir(), 'bowditch-sound-'));
  try {
    // Files and not pipes, or ffmpeg could neither write a length nor trim to one.
    jobs.forEach(([input], i) => writeFileSync(join(cwd, `in${i}`), input));
    const inputs = jobs.map((_, i) => `-i in${i}`);
    const outputs = jobs.map(([, options], i) => `-map ${i}:a ${options} out${i}`);
    execFileSync('ffmpeg', ['-v error', ...inputs, ...outputs].join(' ').split(' '), { cwd });
    return jobs.map((_, i) => readFileSync(join(cwd, `out${i}`)));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export const encode = (rate: number, lanes: readonly Float32Array[], options: string): Buffer =>
  ffmpeg([[floatWav(rate, lanes), options]])[0]!;

export function lanesIn(floats: Buffer, channels: number): Float32Array[] {
  const samples = new Float32Array(new Uint8Array(floats).buffer);
  const lanes = Array.from({ length: channels }, () => new Float32Array(samples.length / channels));
  for (let i = 0; i < samples.length; i++) lanes[i % channels]![Math.floor(i / channels)] = samples[i]!;
  return lanes;
}

/** What ffmpeg finds in a file. */
export const oracle = (file: Uint8Array, channels: number): Float32Array[] =>
  lanesIn(ffmpeg([[file, '-f f32le']])[0]!, channels);

export type Recipe = readonly [
  options: string,
  rate: number,
  channels: number,
  seconds: number,
  ...rest: number[],
];

export interface Specimen {
  readonly bytes: Buffer;
  readonly frames: number;
  /** What ffmpeg finds in it. */
  readonly wanted: Float32Array[];
}

/** A file of chirps for each recipe. */
export function specimens(recipes: readonly Recipe[]): Map<Recipe, Specimen> {
  const lengths = recipes.map(([, rate, , seconds]) => Math.round(rate * seconds));
  const files = ffmpeg(
    recipes.map(([options, rate, channels], i) => [
      floatWav(rate, chirps(rate, channels, lengths[i]!)),
      options,
    ]),
  );
  const decoded = ffmpeg(files.map((file) => [file, '-f f32le']));
  return new Map(
    recipes.map((recipe, i) => [
      recipe,
      { bytes: files[i]!, frames: lengths[i]!, wanted: lanesIn(decoded[i]!, recipe[2]) },
    ]),
  );
}

/** The largest difference, over the length of `found`. */
export function distance(
  found: readonly ArrayLike<number>[],
  wanted: readonly ArrayLike<number>[],
  from = 0,
): number {
  let most = 0;
  found.forEach((lane, channel) => {
    for (let i = 0; i < lane.length; i++)
      most = Math.max(most, Math.abs(lane[i]! - wanted[channel]![from + i]!));
  });
  return most;
}
