import { spawnSync } from 'node:child_process';
import { expect } from '@playwright/test';

export const NO_FFMPEG = 'ffmpeg is not installed.';

function run(program: string, args: string[], input?: Buffer): Buffer {
  const { status, stdout, stderr } = spawnSync(program, ['-v', 'error', ...args], { input, maxBuffer: 1e9 });
  expect([status, stderr.toString()]).toEqual([0, '']);
  return stdout;
}

export function probe(path: string, entries = 'stream'): Record<string, string | number>[] {
  const found = JSON.parse(run('ffprobe', ['-show_entries', entries, '-of', 'json', path]).toString());
  return found.streams ?? found.frames;
}

/** The colour tags of a video as its container gives them, and as its stream does when taken out of that. */
export function colourTagsOf(path: string): Record<'container' | 'stream', Record<string, string>> {
  const entries = 'stream=color_range,color_space,color_primaries,color_transfer';
  const show = ['-select_streams', 'v', '-show_entries', entries, '-of', 'json'];
  const tags = (args: string[], input?: Buffer) =>
    JSON.parse(run('ffprobe', [...show, ...args], input).toString()).streams[0];
  const bare = probe(path)[0].codec_name === 'h264' ? 'h264' : 'ivf';
  const stream = run('ffmpeg', ['-i', path, '-an', '-c', 'copy', '-f', bare, '-']);
  return { container: tags(['-nofind_stream_info', path]), stream: tags(['-f', bare, '-'], stream) };
}

export const timesOf = (path: string, kind: 'video' | 'audio'): number[] =>
  probe(path, 'frame=media_type,best_effort_timestamp_time')
    .filter((frame) => frame.media_type === kind)
    .map((frame) => Number(frame.best_effort_timestamp_time));

export function channelOf(path: string, channel: number): Float32Array {
  const raw = run('ffmpeg', ['-i', path, '-af', `pan=mono|c0=c${channel}`, '-f', 'f32le', '-']);
  return new Float32Array(Uint8Array.from(raw).buffer);
}

/** Every frame, as red, green and blue. */
export function framesOf(path: string): Buffer[] {
  const { width, height } = probe(path).find((stream) => stream.codec_type === 'video')!;
  const size = 3 * Number(width) * Number(height);
  // Its quicker conversion from YUV is a level or two too dark.
  const exactly = ['-sws_flags', 'bilinear+accurate_rnd+full_chroma_int', '-pix_fmt', 'rgb24'];
  const raw = run('ffmpeg', ['-i', path, '-an', '-vsync', '0', '-f', 'rawvideo', ...exactly, '-']);
  return Array.from({ length: raw.length / size }, (_, i) => raw.subarray(i * size, (i + 1) * size));
}

/** How far from the middle of a square frame its bright pixels are, in signal units, on average. */
export function radiusIn(frame: Buffer): number {
  const side = Math.sqrt(frame.length / 3);
  const pixels = Array.from({ length: side * side }, (_, i) => i);
  const brightest = pixels.reduce((most, i) => Math.max(most, frame[3 * i + 1]), 0);
  const radii = pixels
    .filter((i) => frame[3 * i + 1] > 0.7 * brightest)
    .map((i) => Math.hypot((i % side) + 0.5 - side / 2, Math.floor(i / side) + 0.5 - side / 2));
  return radii.reduce((sum, radius) => sum + radius) / radii.length / ((0.94 * side) / 2);
}

export const lightIn = (frame: Buffer): number => frame.reduce((sum, level) => sum + level, 0) / frame.length;
