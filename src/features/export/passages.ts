import { fade, type Packet } from '../../audio/packet';
import { copyLanes } from '../../engine/lanes';
import { alike, packPassage } from '../../export/recording';
import { type SampleChunk, samplesOf } from '../../export/sample-source';
import { BLOCK } from '../../wasm/layout';

/** Blocks in a passage, at most. */
const LONGEST = 128;

/** A copy of the packet as the speakers had it, with the fade round a pause. */
function blockOf(packet: Packet): SampleChunk {
  const { x, y, brightness, r, g, b } = packet.samples;
  const channels = packet.coloured ? [x, y, brightness, r, g, b] : [x, y, brightness];
  const samples = samplesOf(channels.map((channel) => channel.slice()));
  if (packet.levelBefore < 1 || packet.levelAfter < 1) fade(samples.x, samples.y, packet);
  return { samples, view: packet.view, lanes: copyLanes(packet.lanes) };
}

/** Gathers the packets of a performance into the passages of a recording. */
export class Passages {
  /** Samples so far, and those of them that never reached the page and stand as silence. */
  frames = 0;
  lost = 0;
  private blocks: SampleChunk[] = [];
  private expected: number | undefined;

  constructor(private readonly emit: (bytes: Uint8Array<ArrayBuffer>, frames: number) => void) {}

  hear(packet: Packet): void {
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
    if (this.blocks.length > 0) this.emit(packPassage(this.blocks), this.blocks.length * BLOCK);
    this.blocks = [];
  }

  private add(block: SampleChunk): void {
    const [first] = this.blocks;
    if (first && (this.blocks.length === LONGEST || !alike(first, block))) this.flush();
    this.blocks.push(block);
    this.frames += BLOCK;
  }
}
