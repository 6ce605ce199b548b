// AAC, from MP4 or from ADTS. The browser decodes it, or in Node ffmpeg does.
import { FormatError } from '../text';
import { type AacFormat, ADTS } from './aac-config';
import { type Codec, decodePackets, inNode, NoDecoder, Undecodable } from './codec';
import { findRuns } from './frame-runs';
import { inSequence } from './parts';
import { type PacketTable, readPackets } from './scanner';
import { type DecodableRange, segmentedTrack } from './segments';
import {
  checkLayout,
  concatenated,
  CUT_SHORT,
  cutBefore,
  DAMAGED,
  silence,
  type Track,
  type Warn,
} from './sound-file';

/** Packets in a segment: about 23 s, since ffmpeg is started for each. */
const SEGMENT = 1024;
/** Packets that are decoded before a segment. HE-AAC repeats the header of its high band only about once a second. */
const RUN_UP = 48;
/** Packets that are decoded to learn what the decoder makes of them. */
const TRIAL = 8;
/** Failed decodings that a file is allowed. To find one damaged packet takes a dozen or more. */
const PATIENCE = 128;
/** Each is tried as the file is opened. */
const MAX_RUNS = 64;

const lengthOf = (lanes: readonly Float32Array[]): number => lanes[0]?.length ?? 0;

export interface AacStream extends PacketTable {
  readonly format: AacFormat;
  /** MP4's AudioSpecificConfig. Without one, each packet has an ADTS header. */
  readonly config?: Uint8Array;
  /** The rate that the container gives, for a browser that must be told one. */
  readonly statedRate?: number;
}

/** All that is decoded, with the encoder's delay and padding. */
export async function aacTrack(file: Blob, stream: AacStream, warn: Warn): Promise<Track> {
  const { format, config, statedRate } = stream;
  checkLayout(format);
  const codec: Codec = {
    name: 'aac',
    profile: format.coding,
    sampleRate: statedRate === 2 * format.sampleRate ? statedRate : format.sampleRate,
    channels: format.channels,
    headers: config ? [config] : [],
  };
  const count = stream.offsets.length;
  /** They are not tried again, however often the file loops. */
  const failed = new Set<string>();

  /** Undefined if a packet among them is damaged. */
  async function attempt(from: number, to: number): Promise<Float32Array[] | undefined> {
    if (failed.has(`${from} ${to}`)) return undefined;
    // An unusual set of speakers may be described only in the first packet.
    const opening = from >= RUN_UP && !config ? await readPackets(file, stream, 0, 1) : [];
    const packets = [...opening, ...(await readPackets(file, stream, from, to))];
    return decodePackets(codec, packets).catch((error: unknown) => {
      if (!(error instanceof Undecodable) || failed.add(`${from} ${to}`).size > PATIENCE) throw error;
      return undefined;
    });
  }

  // HE-AAC may double the rate, and make stereo of mono, with no word of it in any header.
  let trial: Float32Array[] | undefined;
  let tried = 0;
  for (let from = 0; !trial && from < Math.min(count, 4 * TRIAL); from += TRIAL) {
    tried = Math.min(TRIAL, count - from);
    trial = await attempt(from, from + tried);
  }
  // A browser that claims AAC may know only some kinds of it by the packet, and more as a whole file.
  if (!trial || lengthOf(trial) === 0) throw inNode ? new Undecodable(codec) : new NoDecoder(codec);
  const doubling = lengthOf(trial) > tried * format.length ? 2 : 1;
  const [channels, length] = [trial.length, doubling * format.length];

  /** A decoder does not say which packet it failed on, so that is found by halving, and is left silent. */
  async function decode(from: number, to: number, runUp: number): Promise<Float32Array[]> {
    const lanes = await attempt(Math.max(0, from - runUp), to);
    const wanted = (to - from) * length;
    if (lanes) {
      // Some decoders give nothing for the first packet, which is the encoder's delay.
      const lack = Math.max(0, wanted - lengthOf(lanes));
      if (lack > (from === 0 ? length : 0)) warn(DAMAGED);
      return concatenated([silence(channels, lack), lanes.map((lane) => lane.subarray(-wanted))], channels);
    }
    if (to - from === 1) {
      warn(DAMAGED);
      return silence(channels, wanted);
    }
    // One packet sounds on into the next, and no further.
    const middle = Math.floor((from + to) / 2);
    return concatenated([await decode(from, middle, 1), await decode(middle, to, 1)], channels);
  }

  const segments = Array.from({ length: Math.ceil(count / SEGMENT) }, (_, index): DecodableRange => {
    const [from, to] = [index * SEGMENT, Math.min((index + 1) * SEGMENT, count)];
    return { start: from * length, end: to * length, decode: () => decode(from, to, RUN_UP) };
  });
  return segmentedTrack(
    { sampleRate: doubling * format.sampleRate, channels, frames: count * length },
    segments,
    warn,
  );
}

/** ADTS has no way to say what the encoder's delay was, so every frame plays. */
export async function openAdts(file: Blob, warn: Warn): Promise<Track> {
  const { runs, cut } = await findRuns(file, ADTS);
  if (runs.length === 0)
    throw cut
      ? cutBefore('AAC', 'samples')
      : new FormatError('This AAC file is damaged: it has no whole frames.');
  if (cut) warn(CUT_SHORT);
  if (runs.length > MAX_RUNS)
    throw new FormatError(
      `This AAC file changes its format more than ${MAX_RUNS} times, which is the limit.`,
    );
  const tracks: Track[] = [];
  for (const { first, ...table } of runs)
    tracks.push(await aacTrack(file, { format: first, ...table }, warn));
  return inSequence(tracks, warn);
}
