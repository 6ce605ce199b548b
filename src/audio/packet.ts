import type { Engine, Samples } from '../engine/engine';
import { BLOCK } from '../wasm/layout';
import type { Program } from '../wasm/program';

/** One block of samples, and all that must reach the screen with it. */
export interface Packet {
  readonly kind: 'packet';
  /** The place of the first sample in the stream. It counts on, whichever engine is playing. */
  start: number;
  /** The audio context's frame in which the worklet played the first sample. */
  frame: number;
  /** The hand-over that the worklet was playing for. */
  turn: number;
  readonly samples: Required<Samples>;
  view: Program['view'];
  coloured: boolean;
  /** The patch's `screen(...)` settings: `screenValues[i]` is the value of `screenNames[i]`. */
  screenNames: readonly string[];
  readonly screenValues: Float32Array;
  gain: number;
  nonFinite: boolean;
}

const LANES = 6;

/** All of a packet's arrays share one buffer, which a structured clone copies in one piece. */
export function createPacket(engine: Engine): Packet {
  const memory = new Float32Array(LANES * BLOCK + engine.screen.length);
  const lane = (index: number): Float32Array => memory.subarray(index * BLOCK, (index + 1) * BLOCK);
  return {
    kind: 'packet',
    start: 0,
    frame: 0,
    turn: 0,
    samples: { x: lane(0), y: lane(1), brightness: lane(2), r: lane(3), g: lane(4), b: lane(5) },
    view: 'xy',
    coloured: false,
    screenNames: [],
    screenValues: memory.subarray(LANES * BLOCK),
    gain: 1,
    nonFinite: false,
  };
}

/** Renders the engine's next block. It allocates nothing, so the audio thread may call it. */
export function fillPacket(packet: Packet, engine: Engine, start: number): Packet {
  engine.render(BLOCK, packet.samples);
  const { program } = engine;
  if (program) {
    packet.view = program.view;
    packet.coloured = program.coloured;
    packet.screenNames = program.screen;
  }
  packet.start = start;
  packet.screenValues.set(engine.screen);
  packet.gain = engine.gain;
  packet.nonFinite = engine.nonFinite;
  return packet;
}
