import { NodeMap, NodeSet } from '../graph/node-map';
import {
  dependencies,
  SAMPLE_RATES,
  isOperation,
  type Signal,
  type SignalOf,
  valueOf,
} from '../graph/signal';
import { NARROW, type Parts, type VectorFormat, WIDE } from './format';
import type { GuardedStep } from './guards';
import type { Code } from './instructions';
import type { VectorMaths } from './lanes';
import type { BlockLoop } from './loop';
import type { Module } from './module';
import type { ValueLocations } from './values';

/** What the emitter lends to a stage that writes itself. */
export interface StageWriter {
  readonly module: Module;
  readonly values: ValueLocations;
  readonly plan: { resolve: (node: Signal) => Signal; formatOf: (node: Signal) => VectorFormat };
  addressOf(state: Signal): number;
  compute(lanes: VectorMaths, node: SignalOf<'operation'>, operands: readonly Code[]): Code;
  write(loop: BlockLoop, node: Signal, format: VectorFormat): Parts;
}

/** One loop over the block. A serial stage takes a sample at a time, and the others four. */
export interface Stage {
  readonly serial: boolean;
  /** Inputs first. */
  readonly nodes: readonly Signal[];
  /** Writes a serial stage in a way of its own. */
  readonly write?: ((writer: StageWriter) => void) | undefined;
}

/** A filter's result is the sum of a state and its last sample, which is cheaper to pass on than both. */
const sumsStates = (node: Signal, group: Signal[], groups: NodeMap<Signal[]>): boolean =>
  isOperation(node, 'add') &&
  node.inputs.every((input) => groups.get(input) === group) &&
  node.inputs.some((input) => input.kind === 'feedback' && input.loop.purpose);

/** Whether a delay is so long, at any rate, that none of four samples running depends on another. */
export const isLongDelay = (node: Signal): boolean =>
  node.kind === 'delay' && (valueOf(node.inputs[1]!) ?? 0) * SAMPLE_RATES[0] >= 4;

/** For each node that must run sample by sample, all those that must run in step with it. `nodes` has inputs first. */
export function findSerialGroups(nodes: readonly Signal[]): NodeMap<Signal[]> {
  const groups = new NodeMap<Signal[]>();
  let group: Signal[] = [];
  // A loop lies between its feedback node and that node's source, in the order of making.
  let end = -1;
  const sources = new NodeSet();
  for (const node of nodes) {
    if (node.id > end && group.length > 0 && !sumsStates(node, group, groups)) group = [];
    if (node.kind === 'feedback') {
      end = Math.max(end, node.loop.source!.id);
      sources.add(node.loop.source!);
    }
    const ties =
      node.kind === 'feedback' || (node.kind === 'delay' && !isLongDelay(node)) || sources.has(node);
    if (ties || node.inputs.some((input) => groups.get(input) === group)) {
      group.push(node);
      groups.set(node, group);
    }
  }
  return groups;
}

/**
 * Cuts the moving nodes into stages, the last of which is not serial. Each runs as late as it can, so
 * few values wait in buffers, and filters that do not feed each other share one loop.
 */
export function findStages(nodes: readonly Signal[], groups: NodeMap<readonly Signal[]>): Stage[] {
  // Counted back from the last stage. The odd ones are serial.
  const levels = new NodeMap<number>();
  const levelOf = (node: Signal): number => levels.get(node) ?? 0;
  for (const node of nodes.toReversed()) {
    const group = groups.get(node) ?? [node];
    if (node !== group.at(-1)) continue;
    const least = group.reduce((highest, member) => Math.max(highest, levelOf(member)), 0);
    const level = least % 2 === Number(groups.has(node)) ? least : least + 1;
    for (const member of group) {
      for (const each of [member, ...dependencies(member)]) levels.set(each, Math.max(levelOf(each), level));
    }
  }
  const stages: Signal[][] = [[]];
  for (const node of nodes) (stages[levelOf(node)] ??= []).push(node);
  return Array.from(stages, (members: Signal[] | undefined, level) => ({
    serial: level % 2 === 1,
    nodes: members ?? [],
  })).reverse();
}

// A core runs several passes of a loop at once, but only of a short loop. So a stage is faster in
// pieces, even though what passes between them must go through memory.

/** Vector operations in a piece, as timed on the examples. It may be the shortest where the work turns from 64 bits to 32. */
const [SHORTEST, USUAL] = [12, 64];
/** Each is a routine to compile, so the pieces of a long stage are longer. */
const MOST_PIECES = 32;

/** Cuts a stage that is not serial, and never through a guard. */
export function cutStage(
  steps: readonly GuardedStep[],
  formatOf: (node: Signal) => VectorFormat,
  workOf: (node: Signal) => number,
): GuardedStep[][] {
  let left = steps.reduce((sum, { node }) => sum + workOf(node), 0);
  const least = Math.max(SHORTEST, left / MOST_PIECES);
  const pieces: GuardedStep[][] = [[]];
  let done = 0;
  for (const step of steps) {
    const last = pieces.at(-1)!.at(-1);
    const open = last?.guards.length === 0 && step.guards.length === 0;
    // A cut after a choice would send both it and what it is added to through memory.
    const joins = open && isOperation(last.node, 'select') && isOperation(step.node, 'add');
    const due =
      open && !joins && (done >= USUAL || (formatOf(last.node) === WIDE && formatOf(step.node) === NARROW));
    if (due && done >= least && left >= SHORTEST) {
      pieces.push([]);
      done = 0;
    }
    pieces.at(-1)!.push(step);
    done += workOf(step.node);
    left -= workOf(step.node);
  }
  return pieces;
}
