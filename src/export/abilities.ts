// What a browser offers for exporting pictures, and what to tell the user when something is missing.
import { type ExportFormat, isPicture } from './plan';

/** A video's sound. The rate is the one that both AAC and Opus take. */
export const TRACK = { sampleRate: 48_000, numberOfChannels: 2 } as const;
/** Bits a second. */
export const SOUND_BITRATE = 192_000;

export interface SoundEncoders {
  readonly aac: boolean;
  readonly opus: boolean;
}

/** They must be found in a worker, as that is where an export runs, and it may have less than the page. */
export interface Abilities extends SoundEncoders {
  readonly webgl: boolean;
  readonly video: boolean;
}

/** How a video carries its sound. PCM needs no encoder, and few players read it from an MP4, so it goes in a MOV. */
export type SoundCodec = 'aac' | 'opus' | 'pcm-s16' | 'none';

const ANOTHER_BROWSER = 'a current Chrome, Edge, Firefox or Safari';

export const NO_WEBGL_IN_WORKERS =
  'Pictures and video are drawn with WebGL2 in a worker, and this browser does not offer it there. ' +
  `Copy the link from Share, or export a WAV, and open that in ${ANOTHER_BROWSER}.`;

export const noVideoEncoder = (): string =>
  isSecureContext
    ? 'This browser has no video encoder. GIF and WAV work here. ' +
      `For video, copy the link from Share, or export a WAV, and open that in ${ANOTHER_BROWSER} on a computer.`
    : 'Browsers offer their video encoder only on https or localhost, and this page came over plain http. ' +
      'GIF and WAV work here. For video, open the page at an https address.';

export const SOUND_NOTICES: Partial<Record<SoundCodec, string>> = {
  'pcm-s16':
    'This browser cannot compress sound, so the video is a QuickTime movie (.mov) with uncompressed sound, not an MP4. ' +
    'QuickTime, VLC and video editors play it, but some sites do not take it.',
  none: 'This browser cannot encode the Opus sound that WebM needs, so the video is silent. Choose MP4 for a video with sound.',
};

export function hasWebgl(): boolean {
  const gl = typeof OffscreenCanvas === 'undefined' ? null : new OffscreenCanvas(1, 1).getContext('webgl2');
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return gl !== null;
}

export const hasVideoEncoder = (): boolean => typeof VideoEncoder !== 'undefined';

async function canEncodeSound(codec: string): Promise<boolean> {
  if (typeof AudioEncoder === 'undefined') return false;
  const answer = AudioEncoder.isConfigSupported({ codec, ...TRACK, bitrate: SOUND_BITRATE });
  return answer.then(
    ({ supported }) => supported === true,
    () => false,
  );
}

export const findSoundEncoders = async (): Promise<SoundEncoders> => ({
  aac: await canEncodeSound('mp4a.40.2'),
  opus: await canEncodeSound('opus'),
});

/** The best known to players, of those that the format can hold. */
export function soundCodecFor(format: 'mp4' | 'webm', { aac, opus }: SoundEncoders): SoundCodec {
  if (format === 'webm') return opus ? 'opus' : 'none';
  return aac ? 'aac' : opus ? 'opus' : 'pcm-s16';
}

/** What is known before an export begins: why it cannot be made, or how it will differ from what was asked for. */
export function forecast(format: ExportFormat, abilities: Abilities): { obstacle?: string; notice?: string } {
  if (isPicture(format) && !abilities.webgl) return { obstacle: NO_WEBGL_IN_WORKERS };
  if (format !== 'mp4' && format !== 'webm') return {};
  if (!abilities.video) return { obstacle: noVideoEncoder() };
  const notice = SOUND_NOTICES[soundCodecFor(format, abilities)];
  return notice ? { notice } : {};
}
