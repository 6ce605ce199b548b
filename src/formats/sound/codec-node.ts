import type * as Vorbis from '@wasm-audio-decoders/ogg-vorbis';
import type * as Mpeg from 'mpg123-decoder';
import type * as Opus from 'opus-decoder';
import { join } from '../bytes';
import type { Codec } from './codec';

type Decode = (codec: Codec, packets: readonly Uint8Array[]) => Promise<Float32Array[]>;

/** Parts of these packages are under the LGPL. A name that no bundler can follow keeps them out of ours. */
export const load = async <Package>(name: string): Promise<Package> =>
  (await import(/* @vite-ignore */ name)) as Package;

/** Where Xiph's codecs keep each of WAV's channels, from three channels up. Browsers give WAV's order. */
const XIPH_ORDERS = [
  [0, 2, 1],
  [0, 1, 2, 3],
  [0, 2, 1, 3, 4],
  [0, 2, 1, 5, 3, 4],
  [0, 2, 1, 6, 5, 3, 4],
  [0, 2, 1, 7, 5, 6, 3, 4],
];

const inWavOrder = (lanes: Float32Array[]): Float32Array[] =>
  XIPH_ORDERS[lanes.length - 3]?.map((channel) => lanes[channel]!) ?? lanes;

async function run<Decoder extends { ready: Promise<void>; free(): void }>(
  decoder: Decoder,
  action: (decoder: Decoder) => Promise<{ channelData: Float32Array[] }> | { channelData: Float32Array[] },
): Promise<Float32Array[]> {
  await decoder.ready;
  try {
    return (await action(decoder)).channelData;
  } finally {
    decoder.free();
  }
}

const mp3: Decode = async (_, packets) => {
  const { MPEGDecoder } = await load<typeof Mpeg>('mpg123-decoder');
  return run(new MPEGDecoder({ enableGapless: false }), (decoder) => decoder.decode(join(packets)));
};

const vorbis: Decode = async ({ headers: [identification, , vorbisSetup] }, packets) => {
  const { OggVorbisDecoder } = await load<typeof Vorbis>('@wasm-audio-decoders/ogg-vorbis');
  // It takes packets only as parsed pages. These are the fields that it reads.
  const codecFrames = packets.map((data) => ({ data, header: { vorbisSetup } }));
  const pages = [{ data: identification, codecFrames }] as unknown as Parameters<
    Vorbis.OggVorbisDecoder['decodeOggPages']
  >[0];
  return inWavOrder(await run(new OggVorbisDecoder(), (decoder) => decoder.decodeOggPages(pages)));
};

const opus: Decode = async ({ channels, headers: [head] }, packets) => {
  const { OpusDecoder } = await load<typeof Opus>('opus-decoder');
  const [family, streamCount, coupledStreamCount, ...channelMappingTable] = head!.subarray(18);
  const streams = family === 0 ? {} : { streamCount, coupledStreamCount, channelMappingTable };
  const lanes = await run(new OpusDecoder({ channels, ...streams }), (decoder) =>
    decoder.decodeFrames([...packets]),
  );
  return family === 1 ? inWavOrder(lanes) : lanes;
};

const aac: Decode = async (...stream) => (await import('./codec-ffmpeg')).decodeAac(...stream);

export const decode: Decode = (codec, packets) => ({ mp3, vorbis, opus, aac })[codec.name](codec, packets);
