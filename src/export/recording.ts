// A recording waits to be exported as a row of passages. It never outlasts its page, so the form has no version.
// Each is a 32-bit length, a Heading in JSON, then float32: every channel whole, and the settings of each block.
import { NO_LANES } from '../engine/lanes';
import { BLOCK } from '../wasm/layout';
import {
  type Extent,
  channelsOf,
  type Note,
  PIECE,
  type Reader,
  type SampleChunk,
  samplesOf,
  type SampleSource,
} from './sample-source';

interface Heading extends Pick<SampleChunk, 'view'> {
  readonly names: readonly string[];
  readonly blocks: number;
  readonly channels: number;
}

export interface Recording extends Extent {
  readonly passages: Blob;
}

const LENGTH = 4;

const headingOf = ({ view, lanes, samples }: SampleChunk): Omit<Heading, 'blocks'> => ({
  view,
  names: lanes.names,
  channels: channelsOf(samples).length,
});

/** Whether two blocks may be in one passage. */
export const alike = (first: SampleChunk, second: SampleChunk): boolean =>
  first.view === second.view &&
  !first.samples.r === !second.samples.r &&
  first.lanes.names.join() === second.lanes.names.join();

/** The bytes of some blocks that are all alike. */
export function packPassage(blocks: readonly SampleChunk[]): Uint8Array<ArrayBuffer> {
  const heading: Heading = { ...headingOf(blocks[0]!), blocks: blocks.length };
  const settings = heading.names.length;
  const floats = new Float32Array(blocks.length * (heading.channels * BLOCK + settings));
  blocks.forEach(({ samples, lanes }, block) => {
    channelsOf(samples).forEach((channel, i) => floats.set(channel, (i * blocks.length + block) * BLOCK));
    floats.set(lanes.values, heading.channels * blocks.length * BLOCK + block * settings);
  });
  const json = new TextEncoder().encode(JSON.stringify(heading));
  const bytes = new Uint8Array(LENGTH + json.length + floats.byteLength);
  new DataView(bytes.buffer).setUint32(0, json.length);
  bytes.set(json, LENGTH);
  bytes.set(new Uint8Array(floats.buffer), LENGTH + json.length);
  return bytes;
}

async function* blocksIn(passages: Blob): AsyncGenerator<SampleChunk, undefined> {
  let at = 0;
  const next = (size: number): Promise<ArrayBuffer> => passages.slice(at, (at += size)).arrayBuffer();
  while (at < passages.size) {
    const json = await next(new DataView(await next(LENGTH)).getUint32(0));
    const { blocks, channels, view, names } = JSON.parse(new TextDecoder().decode(json)) as Heading;
    const settings = names.length;
    const floats = new Float32Array(await next(4 * blocks * (channels * BLOCK + settings)));
    const part = (start: number, count: number): Float32Array => floats.subarray(start, start + count);
    for (let block = 0; block < blocks; block++) {
      const samples = samplesOf(
        Array.from({ length: channels }, (_, i) => part((i * blocks + block) * BLOCK, BLOCK)),
      );
      yield {
        samples,
        view,
        lanes: { names, values: part(channels * blocks * BLOCK + block * settings, settings) },
      };
    }
  }
}

/** It plays only at its own rate. */
export class RecordingSource implements SampleSource {
  constructor(readonly extent: Recording) {}

  async play(first: number): Promise<Reader> {
    const blocks = blocksIn(this.extent.passages);
    let block: SampleChunk | undefined;
    let used = BLOCK;
    let latest: Omit<SampleChunk, 'samples'> = { view: 'xy', lanes: NO_LANES };
    const read: Reader = async (count) => {
      // A stroke with no colour that shares a stretch with coloured ones is white.
      const channels = Array.from({ length: 6 }, (_, i) => new Float32Array(count).fill(i < 3 ? 0 : 1));
      let coloured = false;
      for (let done = 0; done < count;) {
        if (used === BLOCK) [block, used] = [(await blocks.next()).value, 0];
        if (!block) break;
        const length = Math.min(BLOCK - used, count - done);
        channelsOf(block.samples).forEach((channel, i) =>
          channels[i]!.set(channel.subarray(used, used + length), done),
        );
        coloured ||= block.samples.r !== undefined;
        latest = block;
        used += length;
        done += length;
      }
      return { ...latest, samples: samplesOf(channels.slice(0, coloured ? 6 : 3)) };
    };
    for (let left = first; left > 0; left -= PIECE) await read(Math.min(left, PIECE));
    return read;
  }

  notes(): Note[] {
    return [];
  }
}
