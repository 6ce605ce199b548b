// The sound of a WebM or Matroska file, and those kinds of an MP4's that `sound/mp4.ts` does not read itself.
import { EncodedPacketSink, type InputAudioTrack } from 'mediabunny';
import { MAX_SOUND_SAMPLES } from '../files';
import { blamingFile, counted } from '../reader';
import { aacTrack } from '../sound/aac';
import { readAacConfig } from '../sound/aac-config';
import { decodePackets } from '../sound/codec';
import { flacFrameAt, readStreamInfo } from '../sound/flac-frame';
import { mappingOf } from '../sound/ogg-survey';
import { atRate, type SoundLayout } from '../sound/parts';
import { type Coding, pcmTrack } from '../sound/pcm';
import { checkLayout, concatenated, silence, type Track, unsupported, type Warn } from '../sound/sound-file';
import { FormatError } from '../text';
import { openContainer, startOf } from './container';

const DAMAGED = 'The sound in this file is damaged, and cannot be read';
const CODINGS: Readonly<Record<string, Coding>> = { s: 'signed', u: 'unsigned', f: 'float' };
/** Seconds. Matroska rounds times to this. */
const TICK = 1e-3;
/** Bytes before the description of a FLAC stream: its mark, and a block's header. */
const FLAC_PREAMBLE = 8;

interface Decoder extends SoundLayout {
  /** Samples at the start that are not the recording's. */
  readonly delay?: number;
  /** Packets at the start that give no samples. */
  readonly silentPackets?: number;
  readonly decode: (packets: readonly Uint8Array[]) => Promise<Float32Array[]>;
}

const blobOfAll = (packets: readonly Uint8Array[]): Blob => new Blob(packets as Uint8Array<ArrayBuffer>[]);
const whole = (track: Track): Promise<Float32Array[]> => track.read(0, track.frames);

/** Xiph's lacing: the count less one, the lengths of all but the last in steps of 255, and the packets. */
function unlaced(bytes: Uint8Array): Uint8Array[] {
  let at = 1;
  const lengths = Array.from({ length: bytes[0]! }, () => {
    let length = 0;
    while (bytes[at] === 255) length += bytes[at++]!;
    return length + bytes[at++]!;
  });
  return [...lengths.map((length) => bytes.subarray(at, (at += length))), bytes.subarray(at)];
}

function aacDecoder(config: Uint8Array, layout: SoundLayout, warn: Warn): Decoder {
  async function decode(packets: readonly Uint8Array[]): Promise<Float32Array[]> {
    let at = 0;
    const sizes = packets.map(({ length }) => length);
    const offsets = sizes.map((size) => (at += size) - size);
    const stream = { format: readAacConfig(config), config, statedRate: layout.sampleRate, offsets, sizes };
    return whole(atRate(await aacTrack(blobOfAll(packets), stream, warn), layout.sampleRate));
  }
  return { ...layout, decode };
}

async function decoderFor(track: InputAudioTrack, warn: Warn): Promise<Decoder> {
  const codec = await track.getCodec();
  const layout = { sampleRate: await track.getSampleRate(), channels: await track.getNumberOfChannels() };
  const setup = (await track.getDecoderConfig())?.description as Uint8Array;
  if (codec === 'opus' || codec === 'vorbis') {
    const headers = codec === 'opus' ? [setup] : unlaced(setup);
    const mapping = mappingOf(headers[0]!)!;
    const silentPackets = codec === 'vorbis' ? 1 : 0;
    return { ...mapping, silentPackets, decode: (packets) => mapping.decode(headers, packets) };
  }
  if (codec === 'aac') return aacDecoder(setup, layout, warn);
  if (codec === 'mp3')
    return {
      ...layout,
      decode: (packets) => decodePackets({ name: 'mp3', ...layout, headers: [] }, packets),
    };
  if (codec === 'flac') {
    const info = readStreamInfo(setup.subarray(FLAC_PREAMBLE));
    const lanesOf = (packet: Uint8Array): Float32Array[] => flacFrameAt(packet, 0, info)?.lanes ?? [];
    return {
      ...layout,
      decode: (packets) => Promise.resolve(concatenated(packets.map(lanesOf), info.channels)),
    };
  }
  const [, letter, bits, order] = /^pcm-(.)(\d+)(be)?$/.exec(codec ?? '') ?? [];
  if (!letter) throw unsupported(`a file with its sound in ${codec?.toUpperCase() ?? 'an unknown format'}`);
  const pcm = { ...layout, coding: CODINGS[letter]!, width: Number(bits) / 8, littleEndian: !order };
  return { ...layout, decode: (packets) => whole(pcmTrack(blobOfAll(packets), pcm)) };
}

/** All of the sound, and the number that its first sample has on the picture's clock. */
async function decodeAll(file: Blob, decoder: Decoder): Promise<{ lanes: Float32Array[]; first: number }> {
  const { sampleRate, delay = 0, silentPackets = 0 } = decoder;
  const input = openContainer(file);
  try {
    const packets = [];
    const sink = new EncodedPacketSink((await input.getPrimaryAudioTrack())!);
    for await (const packet of sink.packets())
      packets.push({ data: packet.data.slice(), time: packet.timestamp });
    const stated = ((packets[silentPackets]?.time ?? 0) - (await startOf(input))) * sampleRate;
    const first = Math.abs(stated + delay) <= TICK * sampleRate ? -delay : Math.round(stated);
    return { lanes: await decoder.decode(packets.map(({ data }) => data)), first };
  } finally {
    input.dispose();
  }
}

async function openTrack(file: Blob, warn: Warn): Promise<Track> {
  const input = openContainer(file);
  try {
    const track = await input.getPrimaryAudioTrack();
    if (!track) throw new FormatError('This file has no sound in it.');
    const decoder = await decoderFor(track, warn);
    checkLayout(decoder);
    const { sampleRate, channels } = decoder;
    const frames = Math.round(((await track.computeDuration()) - (await startOf(input))) * sampleRate);
    let decoded: ReturnType<typeof decodeAll> | undefined;
    async function read(start: number, count: number): Promise<Float32Array[]> {
      if (frames * channels > MAX_SOUND_SAMPLES)
        throw new FormatError(
          `This sound must be decoded whole, which is done up to ${counted(MAX_SOUND_SAMPLES)} samples. Convert it to FLAC or WAV.`,
        );
      const { lanes, first } = await blamingFile(DAMAGED, () => (decoded ??= decodeAll(file, decoder)));
      const [from, to] = [Math.max(start, first), start + count];
      return silence(channels, count).map((lane, channel) => {
        if (from < to)
          lane.set((lanes[channel] ?? lanes[0] ?? lane).subarray(from - first, to - first), from - start);
        return lane;
      });
    }
    return { sampleRate, channels, frames, read, close: () => (decoded = undefined) };
  } finally {
    input.dispose();
  }
}

export const openVideoSound = (file: Blob, warn: Warn): Promise<Track> =>
  blamingFile(DAMAGED, () => openTrack(file, warn));
