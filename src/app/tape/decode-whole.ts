import type { NoDecoder } from '../../formats/sound/codec';
import { FormatError } from '../../formats/text';
import { wavSamples, wavWrapping } from '../../formats/wav';

/** Megabytes. Decoded, a file of 128 kbit/s is 22 times as large. */
const MAX_SIZE = 16;

/** For a browser without WebCodecs: a compressed file as a WAV in memory, at its own rate. */
export async function decodeWhole(file: Blob, lack: NoDecoder): Promise<Blob> {
  if (file.size > MAX_SIZE * 2 ** 20) {
    throw new FormatError(
      `This browser must decode the whole file at once, which it does up to ${MAX_SIZE} MB. Convert it to FLAC or WAV.`,
    );
  }
  const { sampleRate } = lack.codec;
  const context = new OfflineAudioContext({ length: 1, sampleRate });
  const decoded = await context.decodeAudioData(await file.arrayBuffer()).catch(() => Promise.reject(lack));
  const lanes = Array.from({ length: decoded.numberOfChannels }, (_, i) => decoded.getChannelData(i));
  const format = { sampleRate, channels: lanes.length, bits: 32 } as const;
  const { head, tail } = wavWrapping(format, decoded.length);
  return new Blob([head, wavSamples(format, lanes, decoded.length), tail]);
}
