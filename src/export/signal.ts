// The formats that hold the signal itself. They need no browser.
import type { Samples } from '../engine/engine';
import { ildaEnd, ildaFrame } from '../formats/ilda';
import { plotSvg } from '../formats/plot';
import { frameBytes, wavSamples, wavWrapping } from '../formats/wav';
import type { ScreenHistory } from '../playback/display';
import type { Job } from './job';
import { type ExportPlan, frameCount } from './plan';
import { CHANNELS, type ChunkReader, PIECE, samplesOf } from './sample-source';

/** With no channel for brightness, the colours carry it, as a laser's do. */
function wavChannels({ x, y, brightness, r, g, b }: Samples, layout: ExportPlan['channels']): Float32Array[] {
  if (layout !== 'xyrgb') return layout === 'xy' ? [x, y] : [x, y, brightness];
  return [
    x,
    y,
    ...[r, g, b].map((colour) => colour?.map((level, i) => level * brightness[i]!) ?? brightness),
  ];
}

async function writeWav({ plan, write, progress, warn }: Job, read: ChunkReader): Promise<void> {
  const format = { sampleRate: plan.rate, channels: plan.channels.length, bits: plan.bits };
  const frames = Math.round(plan.seconds * plan.rate);
  const { head, tail } = wavWrapping(format, frames);
  const room = new ArrayBuffer(PIECE * frameBytes(format));
  let clipped = false;
  await write(head);
  for (let done = 0; done < frames; done += PIECE) {
    progress(done / frames);
    const count = Math.min(PIECE, frames - done);
    const channels = wavChannels((await read(count)).samples, plan.channels);
    clipped ||= format.bits < 32 && channels.some((each) => each.some((sample) => Math.abs(sample) > 1));
    await write(wavSamples(format, channels, count, room));
  }
  await write(tail);
  if (clipped) warn(`Samples past ±1 were clipped, since ${format.bits} bits cannot hold them.`);
}

/** The last of the samples that were on the screen. */
function lastShown({ chunks }: ScreenHistory, { plan, warn }: Job): Samples {
  const { rate } = chunks.at(-1)!;
  const wanted = Math.round(plan.seconds * rate);
  const channels = Array.from({ length: 6 }, () => new Float32Array(wanted).fill(1));
  let left = wanted;
  for (const { samples } of chunks
    .slice(chunks.findLastIndex((chunk) => chunk.rate !== rate) + 1)
    .reverse()) {
    const count = Math.min(left, samples.x.length);
    left -= count;
    CHANNELS.forEach((name, i) =>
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
