import { CHANNELS, samplesNamed } from '../engine/channels';
import type { Engine, Samples } from '../engine/engine';
import { type Lanes, NO_LANES } from '../engine/lanes';
import { BLOCK } from '../wasm/layout';
import type { Program } from '../wasm/program';

/** One block of samples, and all that must reach the screen with it. */
export interface Packet {
  readonly kind: 'packet';
  /** Hertz. */
  readonly sampleRate: number;
  /** The place of the first sample in the stream. It counts on, whichever engine is playing, and through a restart. */
  start: number;
  /** The patch's own clock at the end of the block, in samples. */
  position: number;
  beat: number;
  /** That of the last seek that has landed. */
  jumpId: number;
  /** The number that the program was loaded under. */
  version: number;
  /** Milliseconds that the block took to make. Whole ones, in the worklet. */
  cost: number;
  /** The fade round a pause, a stop or a restart, from 0 to 1. The picture does without it. */
  levelBefore: number;
  levelAfter: number;
  /** The audio context's frame in which the worklet played the first sample. */
  frame: number;
  /** Counts the times that the worklet has been given the engine. It is 0 in a packet that the page made. */
  transferId: number;
  /** The run of the source that plays in place of the patch, or 0, and which of its samples begin this block. */
  sourceRun: number;
  sourceStart: number;
  sourceCount: number;
  readonly samples: Required<Samples>;
  view: Program['view'];
  coloured: boolean;
  /** Unless this is set, only X and Y are to be played, and the samples' heard and speakers' pairs mean nothing. */
  heard: boolean;
  /** At the end of the block. `fillPacket` lends the engine's own, so a packet that is kept needs a copy. */
  lanes: Lanes;
  gain: number;
  nonFinite: boolean;
}

/** A packet's samples share one buffer, which a structured clone copies in one piece. */
export function createPacket(engine: Engine): Packet {
  const memory = new Float32Array(CHANNELS.length * BLOCK);
  const part = (index: number): Float32Array => memory.subarray(index * BLOCK, (index + 1) * BLOCK);
  return {
    kind: 'packet',
    sampleRate: engine.sampleRate,
    start: 0,
    position: 0,
    beat: 0,
    jumpId: 0,
    version: 0,
    cost: 0,
    levelBefore: 0,
    levelAfter: 0,
    frame: 0,
    transferId: 0,
    sourceRun: 0,
    sourceStart: 0,
    sourceCount: 0,
    samples: samplesNamed(CHANNELS, part),
    view: 'xy',
    coloured: false,
    heard: false,
    lanes: NO_LANES,
    gain: 1,
    nonFinite: false,
  };
}

/** Renders the engine's next block. It allocates nothing, so the audio thread may call it. */
export function fillPacket(packet: Packet, engine: Engine, start: number): Packet {
  // It is asked first, since this block may be the last of a fade.
  packet.heard = engine.heard;
  engine.render(BLOCK, packet.samples);
  const { program } = engine;
  if (program) {
    packet.view = program.view;
    packet.coloured = program.coloured;
  }
  packet.start = start;
  packet.lanes = engine.lanes;
  packet.gain = engine.gain;
  packet.nonFinite = engine.nonFinite;
  return packet;
}

/** A block of silence with the beam off. It has no settings, so the picture dies away whatever the patch's were. */
export function darken(packet: Packet, start: number): void {
  packet.samples.x.fill(0);
  packet.samples.y.fill(0);
  packet.samples.brightness.fill(0);
  packet.start = start;
  packet.coloured = packet.heard = packet.nonFinite = false;
  packet.lanes = NO_LANES;
  packet.gain = 1;
}

/** Applies a packet's fade to a copy of a pair of its channels. It allocates nothing. */
export function fade(left: Float32Array, right: Float32Array, { levelBefore, levelAfter }: Packet): void {
  for (let i = 0; i < BLOCK; i++) {
    const level = levelBefore + ((levelAfter - levelBefore) * (i + 1)) / BLOCK;
    const gain = level * level * (3 - 2 * level);
    left[i]! *= gain;
    right[i]! *= gain;
  }
}
