// The formats that hold the signal itself. They need no browser.
import type { Samples } from '../engine/engine';
import { ildaEnd, ildaFrame } from '../formats/ilda';
import { plotSvg } from '../formats/plot';
import { frameBytes, wavSamples, wavWrapping } from '../formats/wav';
import type { ScreenHistory } from '../playback/display';
import type { Job } from './job';
import { Meter } from './levels';
import { frameCount } from './plan';
import { quantised } from './quantise';
import { channelNames, type ChunkReader, type Layout, pairOf, PIECE, samplesOf } from './sample-source';

const LIGHT_CHANNELS: Partial<Record<Layout, number>> = { xyz: 1, xyrgb: 3 };

/** The channels that follow the sound. With none for brightness, the colours carry it, as a laser's do. */
function lightOf({ brightness, r, g, b }: Samples, layout: Layout): Float32Array[] {
  if (layout !== 'xyrgb') return layout === 'xyz' ? [brightness] : [];
  return [r, g, b].map((colour) => colour?.map((level, i) => level * brightness[i]!) ?? brightness);
}

async function writeWav({ plan, write, progress, warn, measured }: Job, read: ChunkReader): Promise<void> {
  const { rate, bits, dither, channels: layout } = plan;
  const format = { sampleRate: rate, channels: 2 + (LIGHT_CHANNELS[layout] ?? 0), bits };
  const meter = new Meter(rate);
  const frames = Math.round(plan.seconds * plan.rate);
  const { head, tail } = wavWrapping(format, frames);
  const room = new ArrayBuffer(PIECE * frameBytes(format));
  let clipped = false;
  await write(head);
  for (let done = 0; done < frames; done += PIECE) {
    progress(done / frames);
    const count = Math.min(PIECE, frames - done);
    const { samples } = await read(count);
    let sound: Float32Array[] = pairOf(samples, layout);
    if (bits < 32) {
      const first = Math.round(plan.start * rate) + done;
      clipped ||= sound.some((each) => each.some((sample) => Math.abs(sample) > 1));
      sound = sound.map((each, channel) => quantised(each, bits, dither ? { first, channel } : undefined));
    }
    meter.add(sound);
    await write(wavSamples(format, [...sound, ...lightOf(samples, layout)], count, room));
  }
  await write(tail);
  measured(meter.levels);
  if (clipped) warn(`Samples past ±1 were clipped, since ${format.bits} bits cannot hold them.`);
}

/** The last of the samples that were on the screen. */
function lastShown({ chunks }: ScreenHistory, { plan, warn }: Job): Samples {
  const { rate } = chunks.at(-1)!;
  const wanted = Math.round(plan.seconds * rate);
  const names = channelNames(true, false);
  const channels = names.map(() => new Float32Array(wanted).fill(1));
  let left = wanted;
  for (const { samples } of chunks
    .slice(chunks.findLastIndex((chunk) => chunk.rate !== rate) + 1)
    .reverse()) {
    const count = Math.min(left, samples.x.length);
    left -= count;
    names.forEach((name, i) =>
      channels[i]!.set(samples[name]?.subarray(samples.x.length - count) ?? [], left),
    );
  }
  if (left > 0)
    warn(`The screen held only the last ${((wanted - left) / rate).toFixed(2)} s. For more, give a start.`);
  return samplesOf(channels.map((channel) => channel.subarray(left)));
}

const writeDrawing = ({ write }: Job, samples: Samples): Promise<void> =>
  write(new TextEncoder().encode([...plotSvg(samples)].join('')));

async function writeSvg(job: Job, read: ChunkReader): Promise<void> {
  await writeDrawing(job, (await read(Math.round(job.plan.seconds * job.plan.rate))).samples);
}

async function writeIlda({ plan, write, progress }: Job, read: ChunkReader): Promise<void> {
  const total = frameCount(plan);
  const startOf = (frame: number): number => Math.round((frame * plan.rate) / plan.fps);
  for (let frame = 0; frame < total; frame++) {
    progress(frame / total);
    const { samples } = await read(startOf(frame + 1) - startOf(frame));
    await write(ildaFrame(samples, frame, total));
  }
  await write(ildaEnd(total));
}

/** Writes WAV, SVG or ILDA. */
export async function writeSignal(job: Job): Promise<void> {
  const { format, start, rate } = job.plan;
  const writer = format === 'svg' ? writeSvg : format === 'ild' ? writeIlda : writeWav;
  if (job.history) await writeDrawing(job, lastShown(job.history, job));
  else await writer(job, await job.play(Math.round(start * rate), rate));
}
