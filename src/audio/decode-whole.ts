import { type DecodeWhole, NoDecoder } from '../formats/sound/codec';
import { FormatError } from '../formats/text';
import { wavSamples, wavWrapping } from '../formats/wav';

/** Megabytes. Decoded, a file of 128 kbit/s is 22 times as large. */
const MAX_SIZE = 16;

/** It needs an audio context, which only the page has. */
export const decodeWhole: DecodeWhole = async (file, codec) => {
  if (file.size > MAX_SIZE * 2 ** 20) {
    throw new FormatError(
      `This browser must decode the whole file at once, which it does up to ${MAX_SIZE} MB. Convert it to FLAC or WAV.`,
    );
  }
  const { sampleRate } = codec;
  const context = new OfflineAudioContext({ length: 1, sampleRate });
  const decoded = await context
    .decodeAudioData(await file.arrayBuffer())
    .catch(() => Promise.reject(new NoDecoder(codec)));
  const channels = Array.from({ length: decoded.numberOfChannels }, (_, i) => decoded.getChannelData(i));
  const format = { sampleRate, channels: channels.length, bits: 32 } as const;
  const { head, tail } = wavWrapping(format, decoded.length);
  return new Blob([head, wavSamples(format, channels, decoded.length), tail]);
};
