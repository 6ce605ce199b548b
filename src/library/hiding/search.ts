// Tests a ray against many things with one node. Things that differ only in their numbers share a formula, which the module
// runs for each whose box the ray meets. So a city costs little more to compile than one of its houses.
import { spend } from '../../graph/counters';
import { NodeMap } from '../../graph/node-map';
import {
  type Calculation,
  type Leaf,
  type Obstacles,
  type Search,
  SEARCH_RECORD,
  type Step,
} from '../../graph/occlusion';
import { discover } from '../../graph/rewrite';
import { make, type Operand, signal, type Signal, valueOf } from '../../graph/signal';
import type { Vector } from './marks';
import { treeRound } from './tree';

/** Its points are `start` + s · `direction`, for s from `near` to `far`. */
export interface Ray {
  readonly start: Vector;
  readonly direction: Vector;
  readonly near: Operand;
  readonly far: Operand;
}

const inputsOf = ({ start, direction, near, far }: Ray): Signal[] =>
  [...start, ...direction, near, far].map(signal);

export const blockedBy = (values: Obstacles, ray: Ray, more: readonly Signal[] = []): Signal =>
  make({ kind: 'blocked', values }, [...inputsOf(ray), ...more]);

/** With `boxAt`, lets a search choose among items by a number, and not by place. It slants so that nothing is divided by 0. */
export const numberLine = (from: Operand, to: Operand): Ray => ({
  start: [signal(0), signal(0), signal(0)],
  direction: [signal(1), signal(1e-9), signal(1e-9)],
  near: from,
  far: to,
});

export const boxAt = (number: number): number[] => [number, -1, -1, number, 1, 1];

export interface Item {
  /** Its low corner and its high one. */
  readonly box: readonly number[];
  /** Not 0 if the ray meets it. */
  readonly test: Signal;
  /** What the placeholders in the test are for it. */
  readonly values: readonly Signal[];
}

/** A graph as a list, operands first. A number in `steps` is the place of a placeholder among those of the search. */
interface Listing {
  readonly steps: readonly (Signal | Calculation | number)[];
  readonly results: readonly number[];
  /** Equal for listings that differ only in the signals that they start from. */
  readonly key: string;
}

const isSignal = (step: Listing['steps'][number]): step is Signal => typeof step !== 'number' && 'id' in step;

class Lister {
  private readonly numbers = new Map<unknown, number>();

  /** Nodes made before `since` are worked out once, outside the search. */
  constructor(
    private readonly placeholders: readonly Signal[],
    private readonly since: number,
  ) {}

  list(roots: readonly Signal[]): Listing {
    const steps: Listing['steps'][number][] = [];
    const places = new NodeMap<number>();
    // A constant is listed at each use, since two that are equal for one item may differ for the next.
    const placeOf = (node: Signal): number => {
      if (node.kind === 'constant') return steps.push(node) - 1;
      const placeholder = this.placeholders.indexOf(node);
      if (!places.has(node)) places.set(node, steps.push(placeholder < 0 ? node : placeholder) - 1);
      return places.get(node)!;
    };
    const inside = discover(roots, undefined, (node) => (this.isInside(node) ? node.inputs : []))
      .filter((node) => this.isInside(node))
      .sort((p, q) => p.id - q.id);
    for (const node of inside) {
      const operands = node.inputs.map(placeOf);
      const { kind, operation, values } = node as Signal & { operation: unknown; values: unknown };
      places.set(node, steps.push({ kind, operation, values, operands } as Calculation) - 1);
    }
    const results = roots.map(placeOf);
    return { steps, results, key: `${steps.map((step) => this.keyOf(step)).join(' ')} ${results.join()}` };
  }

  private isInside({ id, kind }: Signal): boolean {
    return id >= this.since && (kind === 'operation' || kind === 'table' || kind === 'blocked');
  }

  private keyOf(step: Listing['steps'][number]): string {
    if (typeof step === 'number') return `$${step}`;
    if (isSignal(step)) return step.kind === 'constant' ? 'c' : 'i';
    if (step.kind === 'operation') return `${step.operation}${step.operands.join()}`;
    if (!this.numbers.has(step.values)) this.numbers.set(step.values, this.numbers.size);
    return `${this.numbers.get(step.values)!}:${step.operands.join()}`;
  }
}

interface Listed {
  readonly item: number;
  readonly values: Listing;
  readonly test: Listing;
}

/** The one formula of a group, and the row of each member. */
function merge(
  group: readonly Listed[],
  inputOf: (node: Signal) => number,
): { steps: Step[]; rows: number[][] } {
  const rows = group.map((): number[] => []);
  const leafOf = (nodes: readonly Signal[]): Leaf => {
    const isConstant = nodes[0]!.kind === 'constant';
    const numbers = nodes.map((node) => valueOf(node) ?? inputOf(node));
    const first = numbers[0]!;
    if (numbers.every((number) => Object.is(number, first)))
      return isConstant ? { kind: 'constant', value: first } : { kind: 'input', index: first };
    rows.forEach((row, i) => row.push(numbers[i]!));
    return { kind: isConstant ? 'cell' : 'input in cell', column: rows[0]!.length };
  };
  const steps: Step[] = [];
  const append = (part: 'values' | 'test', filled: readonly number[]): number[] => {
    const { steps: listed, results } = group[0]![part];
    const places: number[] = [];
    for (const [i, step] of listed.entries()) {
      if (typeof step === 'number') places.push(filled[step]!);
      else if (isSignal(step))
        places.push(steps.push(leafOf(group.map((each) => each[part].steps[i] as Signal))) - 1);
      else
        places.push(steps.push({ ...step, operands: step.operands.map((operand) => places[operand]!) }) - 1);
    }
    return results.map((result) => places[result]!);
  };
  append('test', append('values', []));
  return { steps, rows };
}

/**
 * 1 if the ray meets any of the items, or an odd number of them. Each test must be a calculation. What depends on a
 * placeholder must have been made `since` a node's id, and have no memory.
 */
export function search(
  ray: Ray,
  items: readonly Item[],
  placeholders: readonly Signal[],
  since: number,
  rule: Search['rule'] = 'any',
): Signal {
  if (items.length === 0) return signal(0);
  const lister = new Lister(placeholders, since);
  const tests = new NodeMap<Listing>();
  const groups = new Map<string, Map<string, Listed[]>>();
  for (const [item, each] of items.entries()) {
    if (!tests.has(each.test)) tests.set(each.test, lister.list([each.test]));
    const [values, test] = [lister.list(each.values), tests.get(each.test)!];
    const alike = groups.get(test.key) ?? groups.set(test.key, new Map()).get(test.key)!;
    (alike.get(values.key) ?? alike.set(values.key, []).get(values.key)!).push({ item, values, test });
  }

  const more: Signal[] = [];
  const indexes = new NodeMap<number>();
  const first = inputsOf(ray).length;
  const inputOf = (node: Signal): number => {
    if (!indexes.has(node)) indexes.set(node, first + more.push(node) - 1);
    return indexes.get(node)!;
  };
  const [rows, starts] = [[] as number[], [] as number[]];
  const formulas = [...groups.values()]
    .flatMap((alike) => [...alike.values()])
    .map((group, formula) => {
      const merged = merge(group, inputOf);
      spend(merged.steps.length);
      for (const [i, { item }] of group.entries()) {
        starts[item] = rows.length;
        rows.push(formula, ...merged.rows[i]!);
      }
      return merged.steps;
    });

  const { records, leaves } = treeRound(
    Float64Array.from(items.flatMap(({ box }) => box)),
    SEARCH_RECORD.size,
  );
  leaves.forEach(
    (item, record) => (records[SEARCH_RECORD.size * record + SEARCH_RECORD.row] = starts[item] ?? 0),
  );
  return blockedBy({ kind: 'search', tree: records, rows, formulas, rule }, ray, more);
}
