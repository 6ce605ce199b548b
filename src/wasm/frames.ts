// Reads frames of animations. They are outside the module's memory, so it asks the engine for them: see `FrameImports`.
import type { FrameClip } from '../graph/signal';
import { type Code, control, i32, v128 } from './instructions';
import { VECTOR } from './image';
import type { VectorMaths } from './lanes';
import type { Module } from './module';

/** The imports come first among a module's functions. */
const [READ, COPY] = [0, 1];

const FLOAT = Float32Array.BYTES_PER_ELEMENT;
/** Two vectors: frames, and indexes into them. The answers take the place of the frames. */
const QUESTION = Array<number>((2 * VECTOR) / FLOAT).fill(0);

function indexOf({ clips }: Module, clip: FrameClip): Code {
  if (!clips.includes(clip)) clips.push(clip);
  return i32.constant(clips.indexOf(clip));
}

/** One number of one frame in each lane. The operands and the result are float32. */
export function stored(
  module: Module,
  { routine, hold }: VectorMaths,
  clip: FrameClip,
  frame: Code,
  index: Code,
): Code {
  const address = module.image.share('stored', Float32Array, QUESTION);
  routine.write(
    v128.store(address, frame),
    v128.store(address + VECTOR, index),
    control.call(READ, [indexOf(module, clip), i32.constant(address / FLOAT)]),
  );
  return hold(v128.load(address));
}

/** A statement that puts a whole frame at an address, as float32. `frame` is an i32. The clip must have no stream. */
export const copyFrame = (module: Module, clip: FrameClip, frame: Code, address: number): Code =>
  control.call(COPY, [indexOf(module, clip), i32.constant(address / FLOAT), frame]);
