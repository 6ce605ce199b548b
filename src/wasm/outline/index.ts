// The nodes of an outline. One traces and draws, a sample at a time, and leaves a block of each result for the others to read.
import { RESULT } from '../../graph/outline';
import type { Outlined, Signal, SignalOf } from '../../graph/signal';
import { blockBytes, convert, load, NARROW, type Parts, type VectorFormat } from '../format';
import { VECTOR } from '../image';
import { type Code, f32, f32x4, f64, f64x2, i32, v128 } from '../instructions';
import type { BlockLoop } from '../loop';
import type { Module, Shared } from '../module';
import { POSITION } from '../phases';
import { Draw } from './draw';
import { Inputs, SurfaceMemory } from './memory';
import { Trace } from './trace';
import { FLOAT, int, plus, Writer } from './writer';

const BUFFER = blockBytes('f32x4');

/** The routines for one surface, which take the address of a node's state. */
class Tracer {
  readonly memory: SurfaceMemory;
  /** Its parameters are the state, that plus the sample's place among its inputs, and its place in the block and in the results. */
  readonly draw: Shared;

  constructor(module: Module, surface: Outlined) {
    const memory = (this.memory = new SurfaceMemory(module.image, surface));
    const trace: Shared = {
      name: `trace ${memory.levels}`,
      parameters: ['i32', 'i32'],
      write(maths, state, sample) {
        const writer = new Writer(module, maths);
        new Trace(writer, memory, state, new Inputs(writer, memory.inputs, sample)).write();
      },
    };
    this.draw = {
      name: `draw ${memory.levels}`,
      parameters: ['i32', 'i32', 'i32', 'i32'],
      write(maths, state, sample, inBlock, results) {
        const writer = new Writer(module, maths);
        const index = f64.fromI32(i32.shiftRight(inBlock, int(Math.log2(FLOAT))));
        const now = maths.hold(f64x2.add(POSITION, f64x2.splat(index)));
        const draw = new Draw(writer, memory, state, new Inputs(writer, memory.inputs, sample), now);
        const { lit, place, lift } = draw.write(module.call(trace, 'f32x4', state, sample));
        const put = (result: number, vector: Code, lane: number): void =>
          writer.write(f32.store(result * BUFFER, f32x4.extract(lane, vector), results));
        put(RESULT.lit, lit, 0);
        for (const axis of [0, 1, 2]) {
          put(RESULT.place + axis, place, axis);
          put(RESULT.lift + axis, lift, axis);
        }
      },
    };
  }
}

/** For each module that is being written, its routines, and where each node that traces leaves its results. */
const written = new WeakMap<Module, { tracers: Map<Outlined, Tracer>; results: Map<Signal, number> }>();

export function outline(
  loop: BlockLoop,
  node: SignalOf<'outline'>,
  format: VectorFormat,
  read: (input: number) => Parts,
): Parts {
  const { module, routine, place } = loop;
  if (!written.has(module)) written.set(module, { tracers: new Map(), results: new Map() });
  const { tracers, results } = written.get(module)!;
  if (node.index === RESULT.lit) {
    if (!tracers.has(node.values)) tracers.set(node.values, new Tracer(module, node.values));
    const { memory, draw } = tracers.get(node.values)!;
    const state = module.image.reserve(memory.inputs + node.inputs.length * VECTOR);
    results.set(node, module.image.reserve(RESULT.size * BUFFER));
    for (const i of node.inputs.keys())
      routine.write(v128.store(state + memory.inputs + i * VECTOR, convert(read(i), format, NARROW)[0]!));
    for (let lane = 0; lane < format.samples * FLOAT; lane += FLOAT) {
      const places = [plus(place.f32x4, lane), plus(place.f32x4, results.get(node)! + lane)];
      routine.write(module.call(draw, 'f32x4', int(state), int(state + lane), ...places));
    }
  }
  const address = (results.get(node) ?? results.get(node.inputs[0]!)!) + node.index * BUFFER;
  return load({ type: 'f32x4', address }, place, format);
}
