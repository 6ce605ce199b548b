import { tagAt, viewOf } from '../bytes';
import { Chunks } from './chunks';
import { openMp3 } from './mp3';
import { type Coding, type PcmLayout, pcmTrack } from './pcm';
import { bytesAt } from './scanner';
import { type Track, unsupported, type Warn } from './sound-file';

/** Format tags, from RFC 2361. */
const CODINGS: Readonly<Record<number, Coding>> = { 1: 'signed', 3: 'float', 6: 'a-law', 7: 'mu-law' };
const MPEG = [0x50, 0x55];
const EXTENSIBLE = 0xfffe;
const COMPRESSIONS: Readonly<Record<number, string>> = {
  0x02: 'Microsoft ADPCM',
  0x11: 'IMA ADPCM',
  0x20: 'Yamaha ADPCM',
  0x31: 'GSM',
  0x45: 'G.726 ADPCM',
  0xff: 'AAC',
  0x161: 'WMA',
  0x2000: 'AC-3',
};
/** Bytes of a format chunk: the least, and with the extensible form's subformat. */
const FORMAT = { plain: 16, extensible: 40 };

/** RIFF, its big-endian twin RIFX, and RF64 and BW64, which keep their length in a chunk of its own. */
export async function openWave(file: Blob, warn: Warn): Promise<Track> {
  const magic = tagAt(await bytesAt(file, 0, 4), 0);
  const littleEndian = magic !== 'RIFX';
  const chunks = new Chunks(file, 'WAV', littleEndian);
  const format = viewOf(await chunks.read('fmt ', 'format', FORMAT.plain, FORMAT.extensible));
  const data = { ...(await chunks.find('data', 'samples')) };
  if (magic.endsWith('64') && data.size === 0xffff_ffff)
    data.size = Number(viewOf(await chunks.read('ds64', 'length', 16)).getBigUint64(8, true));
  const samples = file.slice(data.start, data.start + (await chunks.measure(data, warn)));

  const tag = formatTag(format, littleEndian);
  return MPEG.includes(tag) ? openMp3(samples, warn) : pcmTrack(samples, layoutOf(format, tag, littleEndian));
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
