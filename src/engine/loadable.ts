import { wraps } from '../graph/signal';
import type { Control } from '../library/builtin';
import { CELL, type Layout, type State } from '../wasm/layout';
import type { Program } from '../wasm/program';
import { CONTROL_RULES, rank, type Ranking, STATE_RULES } from './matching';

/**
 * A program's states, as columns. The rows are in this order: cycles, other oscillators that wrap, the
 * rest of the oscillators, numbers, and delay lines.
 */
export interface StateTable {
  /** The first cell of each. */
  readonly cells: Int32Array;
  /** How each is made, numbers and all, as a hash. */
  readonly details: Int32Array;
  /** One for each oscillator. */
  readonly frequencyCells: Int32Array;
  /** The length of each delay line. */
  readonly seconds: Float64Array;
  /** How many rows are cycles, and how many wrap, cycles included. */
  readonly cycles: number;
  readonly wrapping: number;
  /** The row that counts beats. */
  readonly beat: number;
}

export type LoadableControl = Pick<Control, 'kind' | 'name' | 'values' | 'min' | 'max'>;

/**
 * As much of a program as an engine needs. A patch may have thousands of states, and the audio thread
 * has no time to receive, sort and collect an object for each, so they are in typed arrays.
 */
export interface Loadable
  extends
    Pick<Program, 'view' | 'coloured' | 'heard' | 'oversample' | 'lanes' | 'clips' | 'wasm'>,
    Pick<Layout, 'image' | 'outputs' | 'inputs'> {
  readonly controls: readonly LoadableControl[];
  readonly firstControlCell: number;
  /** Whether the beam is elsewhere while its line is clipped or hidden. */
  readonly retraces: boolean;
  readonly states: StateTable;
  readonly rankings: Readonly<Record<'states' | 'controls', Ranking>>;
}

export function toLoadable(program: Program): Loadable {
  const { view, coloured, heard, oversample, lanes, clips, wasm, controls, layout } = program;
  const { image, outputs, inputs } = layout;
  const rows = layout.states.toSorted((first, second) => groupOf(first) - groupOf(second));
  const rowOf = new Map(rows.map(({ cell }, row) => [cell, row]));
  const uses = layout.states.flatMap((state) => Array<State>(state.merged).fill(state));
  return {
    view,
    coloured,
    heard,
    oversample,
    lanes,
    clips,
    wasm,
    image,
    outputs,
    inputs,
    controls: controls.map(({ kind, name, values, min, max }) => ({ kind, name, values, min, max })),
    firstControlCell: layout.controls,
    retraces: rows.some(({ role }) => role === 'history'),
    states: {
      cells: new Int32Array(rowOf.keys()),
      details: new Int32Array(rows.map(({ detail }) => detail)),
      frequencyCells: new Int32Array(
        rows.flatMap((row) => (row.kind === 'oscillator' ? row.frequencyCell : [])),
      ),
      seconds: new Float64Array(rows.flatMap((row) => (row.kind === 'line' ? row.seconds : []))),
      cycles: rows.filter((row) => groupOf(row) === 0).length,
      wrapping: rows.filter((row) => groupOf(row) <= 1).length,
      beat: rowOf.get(layout.beat.cell)!,
    },
    rankings: {
      states: rank(uses, STATE_RULES, ({ cell }) => rowOf.get(cell)!),
      controls: rank(controls, CONTROL_RULES),
    },
  };
}

function groupOf({ kind, role }: State): number {
  if (kind === 'oscillator') return role === 'cycle' ? 0 : wraps(role) ? 1 : 2;
  return kind === 'number' ? 3 : 4;
}

/** A copy whose arrays, its clips apart, share one buffer. A thread can be given that, and give it back, whole. */
export function inOneBuffer(program: Loadable): Loadable {
  let size = 0;
  const place = ({ byteLength }: Numbers): number => {
    const start = size;
    size += Math.ceil(byteLength / CELL) * CELL;
    return start;
  };
  replaceArrays(program, (array) => (place(array), array));
  const buffer = new ArrayBuffer(size);
  size = 0;
  return replaceArrays(program, (array) => {
    const Type = array.constructor as new (
      buffer: ArrayBuffer,
      start: number,
      length: number,
    ) => typeof array;
    const copy = new Type(buffer, place(array), array.length);
    copy.set(array);
    return copy;
  });
}

type Numbers = Uint8Array | Int32Array | Float64Array;

function replaceArrays(program: Loadable, replace: <Each extends Numbers>(array: Each) => Each): Loadable {
  const { wasm, image, states, rankings } = program;
  const replaceIn = ({ owners, rules }: Ranking): Ranking => ({
    owners: replace(owners),
    rules: rules.map(({ indexes, keys }) => ({ indexes: replace(indexes), keys: replace(keys) })),
  });
  return {
    ...program,
    wasm: replace(wasm),
    image: replace(image),
    states: {
      ...states,
      cells: replace(states.cells),
      details: replace(states.details),
      frequencyCells: replace(states.frequencyCells),
      seconds: replace(states.seconds),
    },
    rankings: { states: replaceIn(rankings.states), controls: replaceIn(rankings.controls) },
  };
}

/** Compiled code, by the bytes that it is from. Another thread's can be put here, to spare this one compiling. */
export const modules = new WeakMap<Uint8Array, WebAssembly.Module>();

export function moduleOf({ wasm }: Loadable): WebAssembly.Module {
  if (!modules.has(wasm)) modules.set(wasm, new WebAssembly.Module(wasm));
  return modules.get(wasm)!;
}
