// Reads MP4, QuickTime, WebM and Matroska. A short video is decoded whole, and a long one as it plays.
import type { Opened } from '../../compiler/builder';
import type { PictureFile } from '../../library/drawing/moving-picture';
import type { Picture } from '../../library/drawing/picture';
import { blobOf } from '../blobs';
import { crc32 } from '../bytes';
import { blamingFile, type Reader } from '../reader';
import { HEAD_BYTES } from '../sniff';
import { CUT_SHORT } from '../sound/sound-file';
import { NoVideoDecoder } from './codec';
import { pictureOf, VideoDecoding } from './decoder';
import { type Survey, survey } from './survey';

/** The most frames of a short video. Their pixels take 115 MB at most. */
export const SHORT_FRAMES = 240;
/** Frames of a long video from which its threshold is chosen. */
const SAMPLES = 6;

type Progress = (share: number) => void;

async function readShort(
  { video, times }: Survey,
  decoding: VideoDecoding,
  progress: Progress,
): Promise<Opened<PictureFile>> {
  const frames: Uint8Array[] = [];
  const warnings: string[] = [];
  try {
    for (let frame = 0; frame < times.length - 1; frame++) {
      frames.push(await decoding.pixels(frame));
      progress(frame / times.length);
    }
  } catch (error) {
    if (frames.length === 0 || error instanceof NoVideoDecoder) throw error;
    warnings.push(`This video is damaged or cut short, so it plays only as far as frame ${frames.length}.`);
  }
  const frame = (index: number): Picture => pictureOf(frames[index]!, video);
  const animation = frames.length > 1 ? { times: times.slice(0, frames.length + 1), frame } : undefined;
  return { contents: Object.assign(frame(0), { animation }), warnings };
}

/** Frames from all through a video. Key frames are the quickest to reach, but there may be only one. */
function spreadOver({ video: { keys, trimmed }, times }: Survey): number[] {
  const frames = Array.from(keys, (key) => key - trimmed).filter((key) => key > 0 && key < times.length - 1);
  return Array.from({ length: SAMPLES }, (_, i) =>
    frames.length < SAMPLES
      ? Math.round(((i + 1) * SHORT_FRAMES) / SAMPLES)
      : frames[Math.floor(((i + 0.5) * frames.length) / SAMPLES)]!,
  );
}

async function readLong(
  found: Survey,
  name: string,
  decoding: VideoDecoding,
  progress: Progress,
): Promise<Opened<PictureFile>> {
  const samples = [await decoding.picture(0)];
  const warnings = new Set<string>();
  for (const frame of spreadOver(found)) {
    progress(samples.length / (SAMPLES + 1));
    try {
      samples.push(await decoding.picture(frame));
    } catch {
      warnings.add('Part of this video is damaged or missing. There the frame before stays.');
    }
  }
  const [r, g, b] = samples[0]!;
  return {
    contents: Object.assign([r, g, b] as const, {
      long: { video: found.video, times: found.times, name, samples },
    }),
    warnings: [...warnings],
  };
}

/** The share of the work that finding the frames is taken to be. */
const SURVEYING = 0.2;

export const readVideo: Reader<PictureFile> = async (bytes, { progress }) => {
  const file = blobOf(bytes);
  progress(0);
  const found = await blamingFile('This video is damaged, and cannot be read', () =>
    survey(file, (share) => progress(share * SURVEYING)),
  );
  const decoding = new VideoDecoding(found.video);
  const rest: Progress = (share) => progress(SURVEYING + share * (1 - SURVEYING));
  const name = `${file.size} ${crc32(bytes.subarray(0, HEAD_BYTES))}`;
  try {
    const { contents, warnings } = await (found.times.length - 1 <= SHORT_FRAMES
      ? readShort(found, decoding, rest)
      : readLong(found, name, decoding, rest));
    return { contents, warnings: found.isCut && warnings.length === 0 ? [CUT_SHORT] : warnings };
  } finally {
    await decoding.close();
  }
};
