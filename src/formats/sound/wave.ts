import { tagAt, viewOf } from '../bytes';
import type { WaveAdpcm } from './adpcm';
import { Chunks } from './chunks';
import { openMp3 } from './mp3';
import { excerpt } from './parts';
import { type Coding, type PcmLayout, pcmTrack } from './pcm';
import { bytesAt } from './scanner';
import { type Track, unsupported, type Warn } from './sound-file';

/** Format tags, from RFC 2361. */
const CODINGS: Readonly<Record<number, Coding>> = { 1: 'signed', 3: 'float', 6: 'a-law', 7: 'mu-law' };
const MPEG = [0x50, 0x55];
const [MICROSOFT_ADPCM, IMA_ADPCM] = [0x02, 0x11];
const EXTENSIBLE = 0xfffe;
const COMPRESSIONS: Readonly<Record<number, string>> = {
  0x20: 'Yamaha ADPCM',
  0x31: 'GSM',
  0x45: 'G.726 ADPCM',
  0xff: 'AAC',
  0x161: 'WMA',
  0x2000: 'AC-3',
};
/** Bytes of a format chunk: the least, with the extensible form's subformat, before Microsoft ADPCM's weights, and with all of those. */
const FORMAT = { plain: 16, extensible: 40, weights: 22, most: 1046 };
/** Bytes of the tags that are searched for the name of the program that wrote them. */
const LIST_READ = 8192;

/** RIFF, its big-endian twin RIFX, and RF64 and BW64, which keep their length in a chunk of its own. */
export async function openWave(file: Blob, warn: Warn): Promise<Track> {
  const magic = tagAt(await bytesAt(file, 0, 4), 0);
  const littleEndian = magic !== 'RIFX';
  const chunks = new Chunks(file, 'WAV', littleEndian);
  const format = viewOf(await chunks.read('fmt ', 'format', FORMAT.plain, FORMAT.most));
  const data = { ...(await chunks.find('data', 'samples')) };
  if (magic.endsWith('64') && data.size === 0xffff_ffff)
    data.size = Number(viewOf(await chunks.read('ds64', 'length', 16)).getBigUint64(8, true));
  const samples = file.slice(data.start, data.start + (await chunks.measure(data, warn)));

  const tag = formatTag(format, littleEndian);
  if (MPEG.includes(tag)) return openMp3(samples, warn);
  if (tag !== MICROSOFT_ADPCM && tag !== IMA_ADPCM)
    return pcmTrack(samples, layoutOf(format, tag, littleEndian));

  const layout = adpcmLayoutOf(format, littleEndian, await chunks.peek('LIST', LIST_READ));
  const { imaWaveTrack, microsoftTrack } = await import('./adpcm');
  const track = (tag === IMA_ADPCM ? imaWaveTrack : microsoftTrack)(samples, layout, warn);
  // The last block is filled out, and "fact" counts what was recorded. A count that falls outside that block is wrong.
  const fact = await chunks.peek('fact', 4);
  const counted = fact.length === 4 ? viewOf(fact).getUint32(0, littleEndian) : 0;
  const inLastBlock = counted > 0 && counted > track.frames - (2 * layout.blockSize) / layout.channels;
  return inLastBlock ? excerpt(track, 0, counted) : track;
}

function adpcmLayoutOf(format: DataView, littleEndian: boolean, list: Uint8Array): WaveAdpcm {
  const field = (at: number): number => format.getUint16(at, littleEndian);
  if (field(14) !== 4) throw unsupported(`a WAV file in ${field(14)}-bit ADPCM`);
  const listed = field(0) === MICROSOFT_ADPCM ? Math.max(0, format.byteLength - FORMAT.weights) >> 1 : 0;
  return {
    sampleRate: format.getUint32(4, littleEndian),
    channels: field(2),
    blockSize: field(12),
    weights: Array.from({ length: listed }, (_, i) => format.getInt16(FORMAT.weights + 2 * i, littleEndian)),
    // It names itself in a tag, to which libsndfile adds when it copies one. It also states 16,000 bytes a second, whatever the truth.
    ffmpeg:
      /ISFT.{4}Lavf[\d.]*\0/s.test(tagAt(list, 0, LIST_READ)) || format.getUint32(8, littleEndian) === 16_000,
  };
}

function formatTag(format: DataView, littleEndian: boolean): number {
  const tag = format.getUint16(0, littleEndian);
  if (tag !== EXTENSIBLE || format.byteLength < FORMAT.extensible) return tag;
  // The tag opens the subformat's GUID. In RIFX, writers swap either its first two bytes or all four.
  return format.getUint16(24, littleEndian) || format.getUint16(26, littleEndian);
}

function layoutOf(format: DataView, tag: number, littleEndian: boolean): PcmLayout {
  const coding = CODINGS[tag];
  if (!coding) throw unsupported(`a WAV file in ${COMPRESSIONS[tag] ?? `format 0x${tag.toString(16)}`}`);
  const channels = format.getUint16(2, littleEndian);
  const needed = Math.ceil(format.getUint16(14, littleEndian) / 8);
  // A sample may have more room than it needs, as 24 bits do in 32. Any other block size is a mistake.
  const given = format.getUint16(12, littleEndian) / channels;
  const width = needed === 3 && given === 4 ? given : needed;
  return {
    sampleRate: format.getUint32(4, littleEndian),
    channels,
    coding: coding === 'signed' && width === 1 ? 'unsigned' : coding,
    width,
    littleEndian,
  };
}
