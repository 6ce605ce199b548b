import { applyPalette, GIFEncoder, quantize } from 'gifenc';
import type { Job } from '../job';
import { type Camera, drawFrames } from './camera';

/** gifenc sees only 5 or 6 bits of a channel, which would cut the faint glow into rings. So it is shown a lifted picture. */
const LIFT = 0.6;
const curve = (power: number): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, level) => Math.round(255 * (level / 255) ** power));

export async function writeGif(job: Job, camera: Camera): Promise<void> {
  const { size, fps } = job.plan;
  const [up, down] = [curve(LIFT), curve(1 / LIFT)];
  const copy = new OffscreenCanvas(...size).getContext('2d', { willReadFrequently: true })!;
  const encoder = GIFEncoder();
  const flush = async (): Promise<void> => {
    await job.write(encoder.stream.bytesView());
    encoder.stream.reset();
  };
  // Delays are whole hundredths. Rounding the times, and not the delays, keeps the error from adding up.
  const millisecondsAt = (frame: number): number => 10 * Math.round((100 * frame) / fps);

  for await (const frame of drawFrames(job, camera)) {
    copy.drawImage(camera.canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, ...size);
    for (let i = 0; i < data.length; i++) data[i] = up[data[i]!]!;
    const lifted = quantize(data, 256);
    encoder.writeFrame(applyPalette(data, lifted), ...size, {
      palette: lifted.map((colour) => colour.map((level) => down[level]!)),
      delay: millisecondsAt(frame + 1) - millisecondsAt(frame),
    });
    await flush();
  }
  encoder.finish();
  await flush();
}
