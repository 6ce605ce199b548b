import { tagAt, viewOf } from '../bytes';
import { Chunks } from './chunks';
import { type PcmLayout, pcmTrack } from './pcm';
import { bytesAt } from './scanner';
import { type Track, unsupported, type Warn } from './sound-file';

/** AIFC's compression types, in lower case, and how each differs from plain AIFF. */
const TYPES = new Map<string, Partial<PcmLayout>>([
  ['none', {}],
  ['twos', {}],
  ['sowt', { littleEndian: true }],
  ['raw ', { coding: 'unsigned' }],
  ['in24', { width: 3 }],
  ['in32', { width: 4 }],
  ['42ni', { width: 3, littleEndian: true }],
  ['23ni', { width: 4, littleEndian: true }],
  ['fl32', { coding: 'float', width: 4 }],
  ['fl64', { coding: 'float', width: 8 }],
  ['ulaw', { coding: 'mu-law', width: 1 }],
  ['alaw', { coding: 'a-law', width: 1 }],
]);
/** Bytes of the common chunk, without and with the compression type. */
const COMMON = { AIFF: 18, AIFC: 22 };
/** Bytes of the offset and the block size, which open the sound chunk. */
const PREAMBLE = 8;

export async function openAiff(file: Blob, warn: Warn): Promise<Track> {
  const compressed = tagAt(await bytesAt(file, 8, 4), 0) === 'AIFC';
  const chunks = new Chunks(file, 'AIFF', false);
  const common = await chunks.read('COMM', 'format', compressed ? COMMON.AIFC : COMMON.AIFF);
  const type = compressed ? tagAt(common, COMMON.AIFF) : 'none';
  const layout = layoutOf(viewOf(common), type);

  const sound = await chunks.find('SSND', 'samples');
  const preamble = await bytesAt(file, sound.start, PREAMBLE);
  const skipped = PREAMBLE + (preamble.length < PREAMBLE ? 0 : viewOf(preamble).getUint32(0));
  const start = sound.start + skipped;
  const claimed = Math.max(0, sound.size - skipped);
  const size = await chunks.measure({ start, size: claimed }, warn);
  // Writers disagree on whether its count is of frames or of packets.
  if (type === 'ima4')
    return (await import('./adpcm')).ima4Track(file.slice(start, start + size), layout, warn);
  // The chunk may be filled out to a whole block, so where it is sound the count of frames decides.
  const counted = viewOf(common).getUint32(2) * layout.channels * layout.width;
  const length = size === claimed && counted > 0 ? Math.min(size, counted) : size;
  return pcmTrack(file.slice(start, start + length), layout);
}

function layoutOf(common: DataView, type: string): PcmLayout {
  const differences = type === 'ima4' ? {} : TYPES.get(type.toLowerCase());
  if (!differences) throw unsupported(`an AIFF file in the format ${JSON.stringify(type)}`);
  // The rate is an 80-bit float: a biased exponent, and 64 bits with the point after the first.
  const rate = Number(common.getBigUint64(10)) * 2 ** (common.getUint16(8) - 16383 - 63);
  return {
    sampleRate: Math.round(rate),
    channels: common.getUint16(0),
    coding: 'signed',
    width: Math.ceil(common.getUint16(6) / 8),
    littleEndian: false,
    ...differences,
  };
}
