// A frame's header says its own format, so a file is walked through once, without decoding, to find its frames.
import { tagAt } from '../bytes';
import { FormatError } from '../text';
import {
  flacFrameAt,
  type FlacHeader,
  flacHeaderAt,
  MAX_FLAC_HEADER,
  readStreamInfo,
  STREAM_INFO,
  type StreamInfo,
} from './flac-frame';
import { checkParts, inSequence, sameLayout } from './parts';
import { bytesAt, Scanner } from './scanner';
import { type DecodableRange, segmentedTrack } from './segments';
import { checkLayout, CUT_SHORT, cutBefore, DAMAGED, silence, type Track, type Warn } from './sound-file';

const MAGIC = 4;
const BLOCK_HEADER = 4;
/** The magic word, and the header of the block that must come first. */
const OPENING = /^fLaC[\0\x80]\0\0\x22/;
/** Samples in a segment, at least. */
const SEGMENT = 2 ** 15;
/** Samples in a frame. */
const MAX_LENGTH = 2 ** 16;
/** Samples that a gap in the numbering may stand for, besides 16 for each byte that it takes. */
const MAX_GAP = 2 ** 18;
/** Chance makes a header in every 20 MB or so. Many more than that are not worth decoding to find out. */
const FALSE_HEADERS = { least: 256, perByte: 2 ** -20 };

const MISSING = 'Part of the file is missing, and what follows it plays at once.';

interface Frame extends FlacHeader {
  readonly byte: number;
}

/** Frames of one format that are numbered in order. */
class Run {
  /** The byte at which each frame begins, and its first sample, counted from the run's. */
  readonly bytes: number[] = [];
  readonly starts: number[] = [];
  /** The sample after the last. */
  end = 0;
  last: Frame;
  private countsSamples: boolean;

  constructor(
    readonly info: StreamInfo,
    first: Frame,
  ) {
    this.last = first;
    // Before 2007 no bit told of blocks that vary in size. The next frame's number settles it.
    this.countsSamples = first.countsSamples || info.blocksVary;
    this.add(first, 0);
  }

  /** Adds a frame if it has the very next number, which chance will not give. */
  takeNext(frame: Frame): boolean {
    const step = frame.number - this.last.number;
    if (!sameLayout(frame, this.last) || (step !== 1 && step !== this.last.length)) return false;
    this.countsSamples = step === this.last.length;
    this.add(frame, 0);
    return true;
  }

  /** The samples that are missing before a frame, or -1 if it belongs to another run. */
  gapBefore(frame: Frame): number {
    const { number, length } = this.last;
    const step = frame.number - number;
    return sameLayout(frame, this.last)
      ? Math.max(-1, (this.countsSamples ? step : step * length) - length)
      : -1;
  }

  add(frame: Frame, gap: number): void {
    this.bytes.push(frame.byte);
    this.starts.push(this.end + gap);
    this.end += gap + frame.length;
    this.last = frame;
  }
}

/** More bytes than a frame can take. */
const reachOf = ({ length, channels, depth }: FlacHeader): number =>
  256 + length * channels * (Math.ceil(depth / 8) + 1);

/** What follows one "fLaC". Files that were joined end to end have several. */
interface Stream {
  readonly info: StreamInfo;
  readonly runs: Run[];
}

class Survey {
  readonly streams: Stream[] = [];
  private readonly scanner: Scanner;
  private parts = 0;
  private patience: number;

  constructor(
    private readonly file: Blob,
    private readonly warn: Warn,
  ) {
    this.scanner = new Scanner(file);
    this.patience = FALSE_HEADERS.least + file.size * FALSE_HEADERS.perByte;
  }

  async walk(): Promise<void> {
    for (let origin = await this.openStream(0); origin < this.file.size;) {
      const bytes = await this.scanner.from(origin, 2 * MAX_FLAC_HEADER);
      const end = bytes.length - (origin + bytes.length < this.file.size ? MAX_FLAC_HEADER : 0);
      let at = 0;
      while ((at = nextMark(bytes, at, end)) < end) {
        const { info, runs } = this.streams.at(-1)!;
        const header = flacHeaderAt(bytes, at, info);
        const frame = header && { ...header, byte: origin + at };
        if (frame) at += runs.at(-1)?.takeNext(frame) ? 1 : await this.takeStray(frame);
        else if (bytes[at] !== 0xff && OPENING.test(tagAt(bytes, at, 8)))
          at = (await this.openStream(origin + at)) - origin;
        else at++;
      }
      origin += at;
    }
  }

  /** The bytes that a frame takes, if it is whole and undamaged. */
  async sizeOf(frame: Frame, info: StreamInfo): Promise<number | undefined> {
    return flacFrameAt(await this.scanner.from(frame.byte, reachOf(frame)), 0, info)?.size;
  }

  /** Gives the byte after the metadata. */
  private async openStream(start: number): Promise<number> {
    const header = await this.scanner.from(start + MAGIC + BLOCK_HEADER, STREAM_INFO);
    if (header.length < STREAM_INFO) {
      if (start === 0) throw cutBefore('FLAC', 'format');
      this.warn(CUT_SHORT);
      return this.file.size;
    }
    const info = readStreamInfo(header);
    checkLayout(info);
    checkParts(this.streams.push({ info, runs: [] }));
    for (let at = start + MAGIC; ;) {
      const block = await this.scanner.from(at, BLOCK_HEADER);
      if (block.length < BLOCK_HEADER) return this.file.size;
      at += BLOCK_HEADER + ((block[1]! << 16) | (block[2]! << 8) | block[3]!);
      if (block[0]! & 0x80) return at;
    }
  }

  /** A header that was not expected is believed only if its frame can be decoded. Gives the bytes to pass over. */
  private async takeStray(frame: Frame): Promise<number> {
    const { info, runs } = this.streams.at(-1)!;
    const size = await this.sizeOf(frame, info);
    if (size === undefined) {
      if (--this.patience < 0)
        throw new FormatError('This FLAC file is damaged: too many of its frames cannot be decoded.');
      return 1;
    }
    const run = runs.at(-1);
    const gap = run?.gapBefore(frame) ?? -1;
    if (run && gap >= 0 && gap <= MAX_GAP + 16 * (frame.byte - run.last.byte)) {
      if (gap > 0) this.warn(DAMAGED);
      run.add(frame, gap);
    } else {
      if (gap > 0) this.warn(MISSING);
      checkParts(++this.parts);
      runs.push(new Run(info, frame));
    }
    return size;
  }
}

/** Where a frame's sync code or the magic word may begin next; `end` or more if nowhere before it. */
function nextMark(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  for (; at < end; at++) {
    const byte = bytes[at];
    if (byte === 0xff ? bytes[at + 1]! >> 1 === 0x7c : byte === 0x66 && bytes[at + 1] === 0x4c) break;
  }
  return at;
}

export async function openFlac(file: Blob, warn: Warn): Promise<Track> {
  const survey = new Survey(file, warn);
  await survey.walk();
  for (const { info, runs } of survey.streams) {
    const run = runs.at(-1);
    const cut = run !== undefined && (await survey.sizeOf(run.last, info)) === undefined;
    if (cut) run.end -= run.last.length;
    if (cut || !run || runs.reduce((sum, { end }) => sum + end, 0) < info.frames) warn(CUT_SHORT);
  }
  const runs = survey.streams.flatMap((stream) => stream.runs);
  if (runs.length === 0) throw cutBefore('FLAC', 'samples');
  return inSequence(
    runs.map((run) => trackOf(file, run, warn)),
    warn,
  );
}

function trackOf(file: Blob, { info, bytes, starts, end: frames, last }: Run, warn: Warn): Track {
  const { sampleRate, channels } = last;
  const reach = reachOf({ ...last, length: MAX_LENGTH, depth: 32 });

  async function decode(from: number, to: number, length: number): Promise<Float32Array[]> {
    const [origin, lanes] = [bytes[from]!, silence(channels, length)];
    const piece = await bytesAt(
      file,
      origin,
      Math.min(bytes[to] ?? Infinity, bytes[to - 1]! + reach) - origin,
    );
    let filled = 0;
    for (let index = from; index < to; index++) {
      const [frame, place] = [
        flacFrameAt(piece, bytes[index]! - origin, info),
        starts[index]! - starts[from]!,
      ];
      // A last frame that is cut short lies past the end.
      if (!frame || place >= length) continue;
      lanes.forEach((lane, channel) => lane.set(frame.lanes[channel]!, place));
      filled += frame.lanes[0]!.length;
    }
    if (filled < length) warn(DAMAGED);
    return lanes;
  }

  const segments: DecodableRange[] = [];
  for (let first = 0, to = 1; to <= starts.length; to++) {
    // A long gap is left out of the segment, and so takes no memory.
    const [from, start, end] = [
      first,
      starts[first]!,
      Math.min(starts[to] ?? frames, starts[to - 1]! + MAX_LENGTH),
    ];
    if (to < starts.length && end - start < SEGMENT) continue;
    segments.push({ start, end, decode: () => decode(from, to, end - start) });
    first = to;
  }
  return segmentedTrack({ sampleRate, channels, frames }, segments, warn);
}
