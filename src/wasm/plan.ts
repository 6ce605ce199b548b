import type { Patch } from '../compiler/build';
import { MAX_CODE, MAX_WORK } from '../compiler/limits';
import type { Ranges } from '../compiler/ranges';
import { dependencies, isOscillator, Pace, type Signal } from '../graph/signal';
import { TooMuch } from '../syntax/diagnostic';
import { type Format, NARROW, SINGLE, WIDE } from './format';
import { placeGuards, type Step } from './guards';
import { IMPLEMENTATIONS } from './operations';
import { findWide, isSine } from './precision';
import { findKnots, findStages } from './stages';

/** What runs when, and in how many bits. */
export interface Plan {
  /** Inputs first. */
  readonly steady: readonly Signal[];
  /** The last is not serial. */
  readonly loops: readonly { readonly serial: boolean; readonly steps: readonly Step[] }[];
  readonly formatOf: (node: Signal) => Format;
}

/** V8's optimiser takes longer than in proportion over a longer function. */
export const MAX_ROUTINE = 400;

/** As in `IMPLEMENTATIONS`, for the nodes that are not operations. */
const KERNEL_COSTS: Partial<Record<Signal['kind'], number>> = { phase: 6, table: 10, noise: 20, delay: 20 };
/** Work in each format, against float32. A sample at a time is four passes, each waiting on the last. */
const SLOWDOWNS = new Map([
  [NARROW, 1],
  [WIDE, 3],
  [SINGLE, 8],
]);

/** Whether a node takes its angle straight from an oscillator's integers, which come reduced. */
export const readsFixedPoint = (node: Signal, format: Format): boolean =>
  format === NARROW && isSine(node) && isOscillator(node.inputs[0]!);

export function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

export function plan(patch: Patch, nodes: readonly Signal[], ranges: Ranges): Plan {
  const moving = nodes.filter(({ pace }) => pace === Pace.moving);
  const knots = findKnots(moving);
  const wide = findWide(nodes, ranges, (node) => knots.has(node));
  const formatOf = (node: Signal): Format =>
    node.pace < Pace.moving || knots.has(node) ? SINGLE : wide.has(node) ? WIDE : NARROW;
  const operandsOf = (node: Signal): readonly Signal[] =>
    readsFixedPoint(node, formatOf(node)) ? [] : dependencies(node);
  const lengthOf = (node: Signal): number =>
    node.kind === 'operation' ? IMPLEMENTATIONS[node.operation].cost : (KERNEL_COSTS[node.kind] ?? 3);
  const costOf = (node: Signal): number => lengthOf(node) * SLOWDOWNS.get(formatOf(node))!;

  const needed = new Set(isOscillator(patch.beat) ? patch.outputs : [patch.beat, ...patch.outputs]);
  const loops: Plan['loops'][number][] = [];
  let total = 0;
  for (const { serial, nodes: members } of findStages(moving, knots).reverse()) {
    const { steps, work } = serial
      ? {
          steps: members.map((node) => ({ node, guards: [] })),
          work: members.reduce((sum, node) => sum + costOf(node), 0),
        }
      : placeGuards(members, needed, operandsOf, costOf);
    for (const { node } of steps) for (const operand of operandsOf(node)) needed.add(operand);
    const pieces = serial || steps.length === 0 ? [steps] : chunks(steps, MAX_ROUTINE);
    loops.push(...pieces.map((piece) => ({ serial, steps: piece })).reverse());
    total += work;
  }

  const refuse = (amount: number, limit: number, what: string, advice: string): void => {
    if (amount <= limit) return;
    const [has, allowed] = [amount, limit].map((count) => count.toLocaleString('en'));
    throw new TooMuch(patch.span, `This takes ${has!} ${what}, and the limit is ${allowed!}. ${advice}`);
  };
  const worked = nodes.filter(({ kind }) => kind !== 'constant');
  refuse(
    total,
    MAX_WORK,
    'operations for every four samples',
    'A circle takes 30. Add fewer shapes, or join them with &.',
  );
  refuse(
    worked.reduce((sum, node) => sum + lengthOf(node), 0),
    MAX_CODE,
    'operations to write down',
    'For many copies, use repeat.',
  );
  return { steady: worked.filter(({ pace }) => pace < Pace.moving), loops: loops.reverse(), formatOf };
}
