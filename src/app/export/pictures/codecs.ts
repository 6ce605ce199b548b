import {
  type AudioCodec,
  getFirstEncodableAudioCodec,
  getFirstEncodableVideoCodec,
  Quality,
  type VideoCodec,
} from 'mediabunny';
import type { Job } from '../../../formats/export/job';
import { ExportError } from '../../../formats/export/plan';

/** The one rate that both AAC and Opus take. */
export const TRACK = { sampleRate: 48_000, numberOfChannels: 2 } as const;

/** Best known to players first. */
const CANDIDATES: Record<'mp4' | 'webm', { video: VideoCodec[]; audio: AudioCodec[] }> = {
  mp4: { video: ['avc', 'vp9', 'av1'], audio: ['aac', 'opus'] },
  webm: { video: ['vp9', 'vp8', 'av1'], audio: ['opus'] },
};
/** For a pixel, and for a second. Thin lines and a faint glow on black show every fault of an encoder. */
const BITS = { pixel: 0.3, least: 1e6, most: 8e7, sound: 192_000 };
const FEWER_PLAYERS = 'Browsers and VLC play that, but QuickTime and some phones and sites do not.';

interface Choice<Codec> {
  readonly codec: Codec;
  readonly quality: Quality;
}

/** The best that this browser can encode. */
export async function chooseCodecs({
  plan,
  warn,
}: Job): Promise<{ video: Choice<VideoCodec>; audio: Choice<AudioCodec> }> {
  const container = plan.format === 'mp4' ? 'mp4' : 'webm';
  const [width, height] = plan.size;
  const bitrate = Math.min(Math.max(BITS.pixel * width * height * plan.fps, BITS.least), BITS.most);
  const sharp = new Quality({ bitrate: Math.round(bitrate) });
  const clean = new Quality({ bitrate: BITS.sound });
  const { video, audio } = CANDIDATES[container];
  const picture = await getFirstEncodableVideoCodec(video, { width, height, quality: sharp });
  const sound = await getFirstEncodableAudioCodec(audio, { ...TRACK, quality: clean });
  if (!picture || !sound) {
    const what = picture ? 'the sound of a video' : `video of ${width} × ${height}`;
    throw new ExportError(
      `This browser cannot encode ${what} as ${container.toUpperCase()}. Try another format or size.`,
    );
  }
  if (container === 'mp4' && picture !== 'avc')
    warn(
      `This browser cannot encode H.264 at this size, so the picture is ${picture.toUpperCase()}. ${FEWER_PLAYERS}`,
    );
  if (container === 'mp4' && sound !== 'aac')
    warn(`This browser cannot encode AAC, so the sound is Opus. ${FEWER_PLAYERS}`);
  return { video: { codec: picture, quality: sharp }, audio: { codec: sound, quality: clean } };
}
