import { getFirstEncodableVideoCodec, Quality, type VideoCodec } from 'mediabunny';
import {
  findSoundEncoders,
  hasVideoEncoder,
  noVideoEncoder,
  SOUND_NOTICES,
  type SoundCodec,
  soundCodecFor,
} from '../abilities';
import type { Job } from '../job';
import { ExportError, type ExportPlan } from '../plan';

/** Best known to players first. VP8 is not among them, because its colours are always those of BT.601. */
const CANDIDATES = { mp4: ['avc', 'vp9', 'av1'], webm: ['vp9', 'av1'] } satisfies Record<
  string,
  VideoCodec[]
>;
/** For a pixel, and for a second. Thin lines and a faint glow on black show every fault of an encoder. */
const BITS = { pixel: 0.3, least: 1e6, most: 8e7 };
/** The least that the export panel offers. */
const SMALL = [480, 480] as const;
const FEWER_PLAYERS = 'Browsers and VLC play that, but QuickTime and some phones and sites do not.';

type Container = keyof typeof CANDIDATES;

interface PictureCodec {
  readonly codec: VideoCodec;
  readonly quality: Quality;
}

async function pictureCodecFor(
  container: Container,
  [width, height]: ExportPlan['size'],
  fps: number,
): Promise<PictureCodec | undefined> {
  if (!hasVideoEncoder()) return undefined;
  const bitrate = Math.min(Math.max(BITS.pixel * width * height * fps, BITS.least), BITS.most);
  const quality = new Quality({ bitrate: Math.round(bitrate) });
  const codec = await getFirstEncodableVideoCodec(CANDIDATES[container], { width, height, quality });
  return codec ? { codec, quality } : undefined;
}

/** It advises only what the browser says that it can do. */
async function whyNoCodec(container: Container, { size, fps }: ExportPlan): Promise<string> {
  if (await pictureCodecFor(container, SMALL, fps))
    return `This browser cannot encode video of ${size.join(' × ')}. Choose another size, such as ${SMALL.join(' × ')}.`;
  if (await pictureCodecFor('mp4', SMALL, fps))
    return 'This browser cannot encode the VP9 or AV1 video that WebM needs. Choose MP4.';
  return noVideoEncoder();
}

/** The best that this browser can encode. It warns of any that is not the usual one. */
export async function chooseCodecs({
  plan,
  warn,
}: Job): Promise<{ picture: PictureCodec; sound: SoundCodec }> {
  const container = plan.format === 'mp4' ? 'mp4' : 'webm';
  const picture = await pictureCodecFor(container, plan.size, plan.fps);
  if (!picture) throw new ExportError(await whyNoCodec(container, plan));
  const sound = soundCodecFor(container, await findSoundEncoders());
  if (container === 'mp4' && picture.codec !== 'avc')
    warn(
      `This browser cannot encode H.264 at this size, so the picture is ${picture.codec.toUpperCase()}. ${FEWER_PLAYERS}`,
    );
  if (container === 'mp4' && sound === 'opus')
    warn(`This browser cannot encode AAC, so the sound is Opus. ${FEWER_PLAYERS}`);
  if (SOUND_NOTICES[sound]) warn(SOUND_NOTICES[sound]);
  return { picture, sound };
}
