import { join } from '../bytes';
import { FormatError } from '../text';
import { type Codec, NoDecoder } from './codec';
import { concatenated, silence } from './sound-file';

/** Chromium calls itself AppleWebKit/537. */
const isWebKit = (): boolean => /AppleWebKit\/6\d\d/.test(globalThis.navigator.userAgent);

/** On Linux, WebKit has AAC only from GStreamer's libav, which then takes MP3 too. Through WebCodecs neither plays. */
const decodesWithLibav = async (): Promise<boolean> =>
  isWebKit() &&
  globalThis.navigator.userAgent.includes('Linux') &&
  'AudioDecoder' in globalThis &&
  (await AudioDecoder.isConfigSupported({ codec: 'mp4a.40.2', sampleRate: 48_000, numberOfChannels: 2 }))
    .supported === true;

/** WebCodecs, which workers have too. */
export async function decode(codec: Codec, packets: readonly Uint8Array[]): Promise<Float32Array[]> {
  // Chromium 156 reports no error there, and gives other samples than libvorbis and ffmpeg do.
  if (codec.name === 'vorbis' && codec.channels > 2)
    throw new FormatError(
      `Browsers can decode Vorbis wrongly past two channels, and this file has ${codec.channels}. Convert it to FLAC or WAV.`,
    );
  // WebKitGTK 2.50 says that it can, and then never answers, for this file or any after it.
  if (codec.name === 'vorbis' && isWebKit()) throw new NoDecoder(codec);
  if ((codec.name === 'aac' || codec.name === 'mp3') && (await decodesWithLibav()))
    throw new NoDecoder(codec);
  const config: AudioDecoderConfig = {
    codec: codec.name === 'aac' ? `mp4a.40.${codec.profile!}` : codec.name,
    sampleRate: codec.sampleRate,
    numberOfChannels: codec.channels,
    description: codec.name === 'vorbis' ? laced(codec.headers) : codec.headers[0],
  };
  if (!('AudioDecoder' in globalThis && (await AudioDecoder.isConfigSupported(config)).supported))
    throw new NoDecoder(codec);

  const pieces: Float32Array[][] = [];
  const decoder = new AudioDecoder({
    output(data) {
      const lanes = silence(data.numberOfChannels, data.numberOfFrames);
      // Firefox gives an empty piece for the first packet of Vorbis, and copying from one is an error.
      if (data.numberOfFrames > 0)
        lanes.forEach((lane, planeIndex) => data.copyTo(lane, { planeIndex, format: 'f32-planar' }));
      pieces.push(lanes);
      data.close();
    },
    // `flush` rejects with the same error.
    error: () => undefined,
  });
  try {
    decoder.configure(config);
    for (const data of packets) decoder.decode(new EncodedAudioChunk({ type: 'key', timestamp: 0, data }));
    await decoder.flush();
  } finally {
    if (decoder.state !== 'closed') decoder.close();
  }
  // AAC's headers may not say how many channels there are.
  return concatenated(pieces, codec.name === 'aac' ? (pieces.at(-1)?.length ?? 0) : codec.channels);
}

/** Xiph's lacing: the count less one, the lengths of all but the last in steps of 255, and the packets. */
function laced(headers: readonly Uint8Array[]): Uint8Array {
  const lengths = headers
    .slice(0, -1)
    .map(({ length }) => new Uint8Array(Math.floor(length / 255) + 1).fill(255).with(-1, length % 255));
  return join([Uint8Array.of(headers.length - 1), ...lengths, ...headers]);
}
