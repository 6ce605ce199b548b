import { type FlacFrame, flacFrameAt, readStreamInfo, STREAM_INFO, type StreamInfo } from './flac-frame';
import { bytesAt, Scanner } from './scanner';
import { checkLayout, CUT_SHORT, cutBefore, DAMAGED, silence, type Track, type Warn } from './sound-file';

const MAGIC = 4;
const BLOCK_HEADER = 4;
/** Bytes. Nearer than this, it is quicker to decode onward than to search. */
const NEAR = 2 ** 16;
/** Places that are remembered, for reads that follow each other. */
const MARKS = 16;

/** The byte at which a sample's frame begins. */
interface Mark {
  readonly sample: number;
  readonly byte: number;
}

export async function openFlac(file: Blob, warn: Warn): Promise<Track> {
  const header = await bytesAt(file, MAGIC + BLOCK_HEADER, STREAM_INFO);
  if (header.length < STREAM_INFO) throw cutBefore('FLAC', 'format');
  const info = readStreamInfo(header);
  checkLayout(info);
  const stream = new FlacStream(file.slice(await afterMetadata(file)), info, warn);
  const extent = await stream.extent();
  if (!extent) throw cutBefore('FLAC', 'samples');
  const found = extent.end - extent.start;
  if (found < info.frames) warn(CUT_SHORT);
  const { sampleRate, channels } = info;
  return {
    sampleRate,
    channels,
    frames: found,
    read: (start, count) => stream.read(extent.start + start, count),
  };
}

async function afterMetadata(file: Blob): Promise<number> {
  const scanner = new Scanner(file);
  for (let at = MAGIC; ;) {
    const header = await scanner.from(at, BLOCK_HEADER);
    if (header.length < BLOCK_HEADER) throw cutBefore('FLAC', 'samples');
    at += BLOCK_HEADER + ((header[1]! << 16) | (header[2]! << 8) | header[3]!);
    if (header[0]! & 0x80) return at;
  }
}

const endOf = ({ start, lanes }: FlacFrame): number => start + lanes[0]!.length;

/** Every frame carries its sample's number and two checksums, so any place can be found by halving. */
class FlacStream {
  /** Bytes: more than a frame can take. */
  private readonly reach: number;
  private readonly marks: Mark[] = [];

  constructor(
    private readonly frames: Blob,
    private readonly info: StreamInfo,
    private readonly warn: Warn,
  ) {
    this.reach = Math.max(info.blockSize, 4096) * info.channels * (Math.ceil(info.depth / 8) + 1);
  }

  /** The numbers of the first sample and of the one after the last. */
  async extent(): Promise<{ start: number; end: number } | undefined> {
    const first = await this.firstFrom(0);
    if (!first) return undefined;
    let end: number | undefined;
    for (let back = this.reach; end === undefined; back *= 2) {
      for await (const [frame] of this.from(Math.max(0, this.frames.size - back))) end = endOf(frame);
    }
    return end > first.sample ? { start: first.sample, end } : undefined;
  }

  async read(start: number, count: number): Promise<Float32Array[]> {
    const lanes = silence(this.info.channels, count);
    const end = start + count;
    let filled = 0;
    for await (const [frame, byte] of this.from(await this.search(start))) {
      const [from, to] = [Math.max(start, frame.start), Math.min(end, endOf(frame))];
      if (from < to) {
        lanes.forEach((lane, i) =>
          lane.set(frame.lanes[i]!.subarray(from - frame.start, to - frame.start), from - start),
        );
        filled += to - from;
      }
      if (endOf(frame) < end) continue;
      if (this.marks.push({ sample: frame.start, byte }) > MARKS) this.marks.shift();
      break;
    }
    if (filled < count) this.warn(DAMAGED);
    return lanes;
  }

  /** A byte at or a little before the frame that holds `sample`. */
  private async search(sample: number): Promise<number> {
    const mark = this.marks.findLast(
      (each) => each.sample <= sample && sample <= each.sample + this.info.blockSize,
    );
    if (mark) return mark.byte;
    let [low, high] = [0, this.frames.size];
    while (high - low > NEAR) {
      const middle = Math.floor((low + high) / 2);
      const found = await this.firstFrom(middle);
      if (found && found.sample <= sample) low = found.byte;
      else high = middle;
    }
    return low;
  }

  private async firstFrom(start: number): Promise<Mark | undefined> {
    for await (const [frame, byte] of this.from(start)) return { sample: frame.start, byte };
    return undefined;
  }

  /** The good frames that begin at a byte or after it, each with its own. */
  private async *from(start: number): AsyncGenerator<[FlacFrame, number]> {
    const stride = 4 * NEAR;
    for (let origin = start; origin < this.frames.size;) {
      const bytes = await bytesAt(this.frames, origin, stride + this.reach);
      let at = 0;
      while (at < Math.min(stride, bytes.length)) {
        const frame = flacFrameAt(bytes, at, this.info);
        if (frame) yield [frame, origin + at];
        at = frame?.next ?? at + 1;
      }
      origin += at;
    }
  }
}
