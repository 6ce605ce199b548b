// A recording waits to be exported as a row of segments. It never outlasts its page, so the form has no version.
// Each is a 32-bit length, a Header in JSON, then float32: every channel whole, and the lanes of each block.
import { fade, type Packet } from '../audio/packet';
import { samplesNamed } from '../engine/channels';
import { copyLanes, NO_LANES } from '../engine/lanes';
import type { Assets } from '../graph/value';
import { BLOCK } from '../wasm/layout';
import {
  channelNames,
  channelsOf,
  type ChunkReader,
  type Extent,
  type Layout,
  type Note,
  notesOnHearing,
  pairOf,
  PIECE,
  type SampleChunk,
  samplesOf,
  type SampleSource,
} from './sample-source';

interface Header extends Pick<SampleChunk, 'view'> {
  readonly names: readonly string[];
  readonly blocks: number;
  readonly channels: number;
}

export interface Recording extends Extent {
  readonly segments: Blob;
  /** Each holds from its frame until that of the next. */
  readonly assets: readonly (readonly [frame: number, assets: Assets])[];
}

const LENGTH = 4;

const headerOf = ({ view, lanes, samples }: SampleChunk): Omit<Header, 'blocks'> => ({
  view,
  names: lanes.names,
  channels: channelsOf(samples).length,
});

/** Whether two blocks may be in one segment. */
const alike = (first: SampleChunk, second: SampleChunk): boolean =>
  first.view === second.view &&
  !first.samples.r === !second.samples.r &&
  !first.samples.left === !second.samples.left &&
  first.lanes.names.join() === second.lanes.names.join();

/** The bytes of some blocks that are all alike. */
function packSegment(blocks: readonly SampleChunk[]): Uint8Array<ArrayBuffer> {
  const header: Header = { ...headerOf(blocks[0]!), blocks: blocks.length };
  const laneCount = header.names.length;
  const floats = new Float32Array(blocks.length * (header.channels * BLOCK + laneCount));
  blocks.forEach(({ samples, lanes }, block) => {
    channelsOf(samples).forEach((channel, i) => floats.set(channel, (i * blocks.length + block) * BLOCK));
    floats.set(lanes.values, header.channels * blocks.length * BLOCK + block * laneCount);
  });
  const json = new TextEncoder().encode(JSON.stringify(header));
  const bytes = new Uint8Array(LENGTH + json.length + floats.byteLength);
  new DataView(bytes.buffer).setUint32(0, json.length);
  bytes.set(json, LENGTH);
  bytes.set(new Uint8Array(floats.buffer), LENGTH + json.length);
  return bytes;
}

async function* blocksIn(segments: Blob): AsyncGenerator<SampleChunk, undefined> {
  let at = 0;
  const next = (size: number): Promise<ArrayBuffer> => segments.slice(at, (at += size)).arrayBuffer();
  while (at < segments.size) {
    const json = await next(new DataView(await next(LENGTH)).getUint32(0));
    const { blocks, channels, view, names } = JSON.parse(new TextDecoder().decode(json)) as Header;
    const laneCount = names.length;
    const floats = new Float32Array(await next(4 * blocks * (channels * BLOCK + laneCount)));
    const part = (start: number, count: number): Float32Array => floats.subarray(start, start + count);
    for (let block = 0; block < blocks; block++) {
      const samples = samplesOf(
        Array.from({ length: channels }, (_, i) => part((i * blocks + block) * BLOCK, BLOCK)),
      );
      yield {
        samples,
        view,
        lanes: { names, values: part(channels * blocks * BLOCK + block * laneCount, laneCount) },
      };
    }
  }
}

/** It plays only at its own rate. */
export class RecordingSource implements SampleSource {
  private heard = false;

  constructor(readonly extent: Recording) {}

  async play(first: number): Promise<ChunkReader> {
    const blocks = blocksIn(this.extent.segments);
    let block: SampleChunk | undefined;
    let used = BLOCK;
    let position = 0;
    let latest: Omit<SampleChunk, 'samples'> = { view: 'xy', lanes: NO_LANES };
    const read: ChunkReader = async (count) => {
      const all = samplesNamed(channelNames(true, true), () => new Float32Array(count));
      // A stroke with no colour that shares a chunk with coloured ones is white.
      for (const colour of [all.r, all.g, all.b]) colour.fill(1);
      let [coloured, heard] = [false, false];
      for (let done = 0; done < count;) {
        if (used === BLOCK) [block, used] = [(await blocks.next()).value, 0];
        if (!block) break;
        const length = Math.min(BLOCK - used, count - done);
        const [left, right] = pairOf(block.samples, 'mix');
        for (const [name, channel] of Object.entries({ ...block.samples, left, right }))
          all[name as keyof typeof all].set(channel.subarray(used, used + length), done);
        coloured ||= block.samples.r !== undefined;
        heard ||= block.samples.left !== undefined;
        latest = block;
        used += length;
        done += length;
      }
      position += count;
      const [, assets] = this.extent.assets.findLast(([frame]) => frame < position) ?? [];
      this.heard ||= heard;
      return {
        ...latest,
        assets,
        samples: samplesOf(channelNames(coloured, heard).map((name) => all[name])),
      };
    };
    for (let left = first; left > 0; left -= PIECE) await read(Math.min(left, PIECE));
    this.heard = false;
    return read;
  }

  notes(sound?: Layout): Note[] {
    return notesOnHearing(this.heard, sound);
  }
}

/** Blocks in a segment, at most. */
const LONGEST = 128;

/** A copy of the packet as the speakers had it, with the fade round a pause. */
function blockOf(packet: Packet): SampleChunk {
  const names = channelNames(packet.coloured, packet.heard);
  const samples = samplesOf(names.map((name) => packet.samples[name].slice()));
  if (packet.levelBefore < 1 || packet.levelAfter < 1) {
    for (const layout of packet.heard ? (['xy', 'mix', 'heard'] as const) : (['xy'] as const))
      fade(...pairOf(samples, layout), packet);
  }
  return { samples, view: packet.view, lanes: copyLanes(packet.lanes) };
}

/** Gathers the packets of a performance into the segments of a recording. */
export class SegmentWriter {
  /** Samples so far, and those of them that never reached the page and stand as silence. */
  frames = 0;
  lost = 0;
  private blocks: SampleChunk[] = [];
  private expected: number | undefined;

  constructor(private readonly emit: (bytes: Uint8Array<ArrayBuffer>, frames: number) => void) {}

  write(packet: Packet): void {
    const block = blockOf(packet);
    for (let at = this.expected ?? packet.start; at + BLOCK <= packet.start; at += BLOCK) {
      const silence = new Float32Array(BLOCK);
      this.add({ ...block, samples: { x: silence, y: silence, brightness: silence } });
      this.lost += BLOCK;
    }
    this.add(block);
    this.expected = packet.start + BLOCK;
  }

  flush(): void {
    if (this.blocks.length > 0) this.emit(packSegment(this.blocks), this.blocks.length * BLOCK);
    this.blocks = [];
  }

  private add(block: SampleChunk): void {
    const [first] = this.blocks;
    if (first && (this.blocks.length === LONGEST || !alike(first, block))) this.flush();
    this.blocks.push(block);
    this.frames += BLOCK;
  }
}
