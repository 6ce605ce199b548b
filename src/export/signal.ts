// The formats that hold the signal itself. They need no browser.
import type { Samples } from '../engine/engine';
import { ildaEnd, ildaFrame } from '../formats/ilda';
import { plotSvg } from '../formats/plot';
import { frameBytes, wavSamples, wavWrapping } from '../formats/wav';
import type { Job } from './job';
import { frameCount, type Plan } from './plan';
import { PIECE, type Reader } from './sample-source';

/** With no channel for brightness, the colours carry it, as a laser's do. */
function channelsOf({ x, y, brightness, r, g, b }: Samples, layout: Plan['channels']): Float32Array[] {
  if (layout !== 'xyrgb') return layout === 'xy' ? [x, y] : [x, y, brightness];
  return [
    x,
    y,
    ...[r, g, b].map((colour) => colour?.map((level, i) => level * brightness[i]!) ?? brightness),
  ];
}

async function writeWav({ plan, write, progress, warn }: Job, read: Reader): Promise<void> {
  const format = { sampleRate: plan.rate, channels: plan.channels.length, bits: plan.bits };
  const frames = Math.round(plan.seconds * plan.rate);
  const { head, tail } = wavWrapping(format, frames);
  const room = new ArrayBuffer(PIECE * frameBytes(format));
  let clipped = false;
  await write(head);
  for (let done = 0; done < frames; done += PIECE) {
    progress(done / frames);
    const count = Math.min(PIECE, frames - done);
    const channels = channelsOf((await read(count)).samples, plan.channels);
    clipped ||= format.bits < 32 && channels.some((each) => each.some((sample) => Math.abs(sample) > 1));
    await write(wavSamples(format, channels, count, room));
  }
  await write(tail);
  if (clipped) warn(`Samples past ±1 were clipped, since ${format.bits} bits cannot hold them.`);
}

async function writeSvg({ plan, write }: Job, read: Reader): Promise<void> {
  const { samples } = await read(Math.round(plan.seconds * plan.rate));
  await write(new TextEncoder().encode([...plotSvg(samples)].join('')));
}

async function writeIlda({ plan, write, progress }: Job, read: Reader): Promise<void> {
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
  await writer(job, await job.play(Math.round(start * rate), rate));
}
