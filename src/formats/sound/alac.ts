// Apple Lossless. Only Safari decodes it, so it is decoded here.
import { viewOf } from '../bytes';
import { FormatError } from '../text';
import { BitReader, OutOfBits } from './bits';
import { type PacketTable, readPackets } from './scanner';
import { type DecodableRange, segmentedTrack } from './segments';
import { checkLayout, DAMAGED, silence, type Track, type Warn } from './sound-file';

interface Config {
  /** Samples in each channel of a packet. The last may have fewer. */
  readonly length: number;
  readonly depth: number;
  /** How quickly the Rice coder's mean follows the values, what it begins as, and the most bits that it gives a remainder. */
  readonly agility: number;
  readonly firstMean: number;
  readonly maxBits: number;
  readonly channels: number;
  readonly sampleRate: number;
}

/** Samples in a segment, about, and the most in a packet. */
const SEGMENT = 2 ** 16;
/** The elements of a packet. */
const [SINGLE, PAIR, BASS] = [0, 1, 3];
/** After so many ones, a value is written out plainly. */
const ESCAPE = 9;
/** This order of predictor takes each sample as the one before. */
const RUNNING_SUM = 31;
/** Which of WAV's channels each of a packet's is, from three channels up. */
const ORDERS = [
  [2, 0, 1],
  [2, 0, 1, 3],
  [2, 0, 1, 3, 4],
  [2, 0, 1, 4, 5, 3],
  [2, 0, 1, 4, 5, 6, 3],
  [2, 6, 7, 0, 1, 4, 5, 3],
];

function readConfig(bytes: Uint8Array): Config {
  const fields = viewOf(bytes);
  const [depth = 0, agility = 0, firstMean = 0, maxBits = 0, channels = 0] = bytes.subarray(5);
  const config = {
    length: fields.getUint32(0),
    depth,
    agility,
    firstMean,
    maxBits,
    channels,
    sampleRate: fields.getUint32(20),
  };
  checkLayout(config);
  if (config.length < 1 || config.length > SEGMENT || ![16, 20, 24, 32].includes(depth) || channels > 8)
    throw new FormatError('This Apple Lossless file is damaged: its header makes no sense.');
  return config;
}

export async function alacTrack(
  file: Blob,
  cookie: Uint8Array,
  table: PacketTable,
  warn: Warn,
): Promise<{ track: Track; packetLength: number }> {
  const config = readConfig(cookie);
  const { length, channels, sampleRate } = config;
  const [count, step] = [table.offsets.length, Math.ceil(SEGMENT / length)];
  const [last] = await readPackets(file, table, count - 1, count);
  const frames = (count - 1) * length + (decodePacket(last!, config)?.[0]!.length ?? length);
  const segments = Array.from({ length: Math.ceil(count / step) }, (_, index): DecodableRange => {
    const [from, to] = [index * step, Math.min((index + 1) * step, count)];
    async function decode(): Promise<Float32Array[]> {
      const lanes = silence(channels, (to - from) * length);
      (await readPackets(file, table, from, to)).forEach((packet, i) => {
        const decoded = decodePacket(packet, config);
        if (!decoded) warn(DAMAGED);
        decoded?.forEach((lane, channel) =>
          lanes[ORDERS[channels - 3]?.[channel] ?? channel]!.set(lane, i * length),
        );
      });
      return lanes;
    }
    return { start: from * length, end: to * length, decode };
  });
  return { track: segmentedTrack({ sampleRate, channels, frames }, segments, warn), packetLength: length };
}

/** Undefined if it is damaged. */
function decodePacket(packet: Uint8Array, config: Config): Float32Array[] | undefined {
  const bits = new BitReader(packet);
  const lanes: Int32Array[] = [];
  try {
    while (lanes.length < config.channels) {
      const kind = bits.unsigned(3);
      const element = [SINGLE, PAIR, BASS].includes(kind)
        ? readElement(bits, kind === PAIR ? 2 : 1, config)
        : undefined;
      if (!element || lanes.push(...element) > config.channels) return undefined;
    }
  } catch (error) {
    if (error instanceof OutOfBits) return undefined;
    throw error;
  }
  const scale = 2 ** (1 - config.depth);
  return lanes.map((lane) => new Float32Array(lane).map((value) => value * scale));
}

function readElement(bits: BitReader, channels: number, config: Config): Int32Array[] | undefined {
  const unused = bits.unsigned(16) & 0xfff;
  const [counted, lowBits, plain] = [bits.unsigned(1), 8 * bits.unsigned(2), bits.unsigned(1)];
  const length = counted ? bits.unsigned(32) : config.length;
  if (unused !== 0 || length > config.length) return undefined;
  const lanes = Array.from({ length: channels }, () => new Int32Array(length));
  if (plain) {
    for (let i = 0; i < length; i++) for (const lane of lanes) lane[i] = bits.signed(config.depth);
    return lanes;
  }

  // A pair's difference needs one bit more.
  const depth = config.depth - lowBits + channels - 1;
  if (depth < 1 || depth > 32) return undefined;
  const [mixShift, mixWeight] = [bits.unsigned(8), bits.signed(8)];
  const predictors = lanes.map(() => {
    const [mode, shift, agility] = [bits.unsigned(4), bits.unsigned(4), bits.unsigned(3)];
    return {
      mode,
      shift,
      agility,
      weights: Int16Array.from({ length: bits.unsigned(5) }, () => bits.signed(16)),
    };
  });
  // The lowest bytes of deep samples are noise, and are stored as they are.
  const low = new Int32Array(lowBits > 0 ? length * channels : 0).map(() => bits.unsigned(lowBits));
  predictors.forEach(({ mode, shift, agility, weights }, channel) => {
    const lane = lanes[channel]!;
    readResidual(bits, lane, depth, { ...config, agility: (config.agility * agility) >> 2 });
    if (mode !== 0) predict(lane, depth, new Int16Array(RUNNING_SUM), 0);
    predict(lane, depth, weights, shift);
  });

  const [left, right] = lanes;
  for (let i = 0; right && mixWeight !== 0 && i < length; i++) {
    const difference = right[i]!;
    right[i] = left![i]! - (Math.imul(difference, mixWeight) >> mixShift);
    left![i] = right[i]! + difference;
  }
  return lowBits === 0
    ? lanes
    : lanes.map((lane, channel) => lane.map((high, i) => (high << lowBits) | low[i * channels + channel]!));
}

/** A Golomb code with a divisor of 2 ** size - 1. A remainder of 0 takes one bit less than the others. */
function readCode(bits: BitReader, size: number, plainSize: number): number {
  let ones = 0;
  while (ones < ESCAPE && bits.unsigned(1) === 1) ones++;
  if (ones === ESCAPE) return bits.unsigned(plainSize);
  const high = bits.unsigned(Math.max(0, size - 1));
  return ones * (2 ** size - 1) + (high === 0 ? 0 : 2 * high + bits.unsigned(1) - 1);
}

/** The size of the codes follows a running mean of the values, in 512ths. Where that is low, a count of zeros comes next. */
function readResidual(
  bits: BitReader,
  lane: Int32Array,
  depth: number,
  { agility, firstMean, maxBits }: Config,
): void {
  for (let i = 0, mean = firstMean, notZero = 0; i < lane.length; i++) {
    const folded = readCode(bits, Math.min(31 - Math.clz32((mean >>> 9) + 3), maxBits), depth) + notZero;
    lane[i] = (folded >>> 1) ^ -(folded & 1);
    mean = folded > 0xffff ? 0xffff : mean + folded * agility - ((mean * agility) >>> 9);
    notZero = 0;
    if (mean >= 128 || i + 1 >= lane.length) continue;
    const zeros = readCode(bits, Math.min(Math.clz32(mean | 1) - 24 + ((mean + 16) >> 6), maxBits), 16);
    i += zeros;
    [mean, notZero] = [0, zeros < 0xffff ? 1 : 0];
  }
}

/** Turns residuals into samples. The weights are for the latest samples first, and each error nudges them. */
function predict(lane: Int32Array, depth: number, weights: Int16Array, shift: number): void {
  const [order, spare] = [weights.length, 32 - depth];
  if (order === 0) return;
  const opening = order === RUNNING_SUM ? lane.length : Math.min(order + 1, lane.length);
  for (let i = 1; i < opening; i++) lane[i] = ((lane[i]! + lane[i - 1]!) << spare) >> spare;
  for (let i = opening; i < lane.length; i++) {
    const base = lane[i - order - 1]!;
    let [sum, error] = [(1 << shift) >> 1, lane[i]!];
    for (let k = 0; k < order; k++) sum = (sum + Math.imul(weights[k]!, lane[i - 1 - k]! - base)) | 0;
    lane[i] = ((base + (sum >> shift) + error) << spare) >> spare;
    const sign = Math.sign(error);
    for (let k = order - 1; k >= 0 && error * sign > 0; k--) {
      const difference = base - lane[i - 1 - k]!;
      const nudge = Math.sign(difference) * sign;
      weights[k]! -= nudge;
      error -= ((difference * nudge) >> shift) * (order - k);
    }
  }
}
