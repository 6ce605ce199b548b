// Finds how a place has been moved, scaled, turned and mirrored since it was marked.
import { abs, add, div, less, mul, neg, select, sub } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { operate } from '../../graph/fold';
import { NodeMap, NodeSet } from '../../graph/node-map';
import { discover } from '../../graph/rewrite';
import { isOperation, type Operand, signal, type Signal, type SignalOf } from '../../graph/signal';
import type { Vector } from './marks';

export const vector = (of: (axis: number) => Operand): Vector => [
  signal(of(0)),
  signal(of(1)),
  signal(of(2)),
];

export const dot = (p: readonly Operand[], q: readonly Operand[]): Signal =>
  p.map((part, i) => mul(part, q[i]!)).reduce((sum, part) => add(sum, part));

export const cross = (p: Vector, q: Vector): Vector =>
  vector((i) => sub(mul(p[(i + 1) % 3]!, q[(i + 2) % 3]!), mul(p[(i + 2) % 3]!, q[(i + 1) % 3]!)));

/** Takes p to `rows` · p + `offset`. */
export interface Affine {
  readonly rows: readonly [Vector, Vector, Vector];
  readonly offset: Vector;
}

/** It is at `place` / `weight`. With a weight of 0 it is infinitely far that way. The weight is never negative. */
export interface Eye {
  readonly place: Vector;
  readonly weight: Signal;
}

export const AFFINE_PARTS = 12;

export const partsOf = ({ rows, offset }: Affine): Signal[] => [...rows.flat(), ...offset];

export const affineFrom = (parts: readonly Signal[]): Affine => {
  const from = (first: number): Vector => vector((axis) => parts[first + axis]!);
  return { rows: [from(0), from(3), from(6)], offset: from(9) };
};

export const turned = ({ rows }: Affine, way: Vector): Vector => vector((axis) => dot(rows[axis]!, way));

export function mapped(map: Affine, place: Vector): Vector {
  const way = turned(map, place);
  return vector((axis) => add(way[axis]!, map.offset[axis]!));
}

/** The inverse's rows, times the determinant. */
function adjugate({ rows }: Affine): { rows: Affine['rows']; determinant: Signal } {
  const [p, q, r] = [0, 1, 2].map((column) => vector((row) => rows[row]![column]!)) as [
    Vector,
    Vector,
    Vector,
  ];
  const first = cross(q, r);
  return { rows: [first, cross(r, p), cross(p, q)], determinant: dot(first, p) };
}

/** A solid that is pressed flat keeps about this thickness, and so still has an inverse. */
const THINNEST = 1e-9;

export function inverseOf({ rows, offset }: Affine): Affine {
  const thick = (row: number): Vector =>
    vector((column) => (column === row ? add(rows[row]![column]!, THINNEST) : rows[row]![column]!));
  const inverse = adjugate({ rows: [thick(0), thick(1), thick(2)], offset });
  const scale = div(1, inverse.determinant);
  const scaled = (row: number): Vector => vector((column) => mul(inverse.rows[row]![column]!, scale));
  const linear = { rows: [scaled(0), scaled(1), scaled(2)], offset } as const;
  const moved = turned(linear, offset);
  return { ...linear, offset: vector((axis) => neg(moved[axis]!)) };
}

/** Where an eye is in the space that a map starts from. It divides by nothing, so it holds for a map that flattens. */
export function eyeBefore(map: Affine, { place, weight }: Eye): Eye {
  const { rows, determinant } = adjugate(map);
  const from = vector((axis) => sub(place[axis]!, mul(map.offset[axis]!, weight)));
  const side = select(less(determinant, 0), -1, 1);
  return {
    place: vector((axis) => mul(dot(rows[axis]!, from), side)),
    weight: mul(weight, abs(determinant)),
  };
}

/** How a signal changes with x, y and z, and what it is where all are 0. */
type Form = readonly [x: Signal, y: Signal, z: Signal, offset: Signal];

const NOTHING: Form = [signal(0), signal(0), signal(0), signal(0)];
const formOf = (part: (index: number) => Signal): Form => [part(0), part(1), part(2), part(3)];
const constantForm = (node: Signal): Form => [signal(0), signal(0), signal(0), node];

/** The form of an operation, of which some operands have one. It has none if it is not linear in them. */
function formAfter(
  { operation, inputs }: SignalOf<'operation'>,
  forms: readonly (Form | undefined)[],
): Form | undefined {
  const [p, q, r] = forms;
  switch (operation) {
    case 'add':
    case 'sub': {
      const [first, second] = [p ?? constantForm(inputs[0]!), q ?? constantForm(inputs[1]!)];
      return formOf((i) => operate(operation, first[i]!, second[i]!));
    }
    case 'neg':
      return formOf((i) => neg(p![i]!));
    case 'mul':
      return p && q ? undefined : formOf((i) => (p ? mul(p[i]!, inputs[1]!) : mul(inputs[0]!, q![i]!)));
    case 'div':
      return q ? undefined : formOf((i) => (p![i] === signal(0) ? p![i]! : div(p![i]!, inputs[1]!)));
    case 'select':
    case 'slot':
    case 'during': {
      // While something else is chosen, the place shrinks to a point.
      const choice = operation === 'slot' ? 'select' : operation;
      return p
        ? undefined
        : formOf((i) => operate(choice, inputs[0]!, (q ?? NOTHING)[i]!, (r ?? NOTHING)[i]!));
    }
    default:
      return undefined;
  }
}

/**
 * The map that gives `place` from some signals in it, or nothing if it bends them. `axisOf` tells which axis a node is, or -1 for
 * one that is to count as 0. Their inputs are not looked at.
 */
export function affineOf(place: Vector, axisOf: (node: Signal) => number | undefined): Affine | undefined {
  const seen = new NodeSet();
  discover(place, seen, (node) => (axisOf(node) === undefined ? node.inputs : []));
  const forms = new NodeMap<Form>();
  for (const node of seen.values()) {
    const axis = axisOf(node);
    if (axis !== undefined)
      forms.set(
        node,
        formOf((i) => signal(Number(i === axis))),
      );
    else if (node.inputs.some((input) => forms.has(input))) {
      spend(1);
      const given = node.inputs.map((input) => forms.get(input));
      const form =
        node.kind === 'operation'
          ? formAfter(node, given)
          : node.kind === 'mark'
            ? given[node.index]
            : undefined;
      if (form) forms.set(node, form);
      else if (node.kind !== 'mark') return undefined;
    }
  }
  const [x, y, z] = place.map((part) => forms.get(part) ?? constantForm(part)) as [Form, Form, Form];
  const row = (form: Form): Vector => vector((axis) => form[axis]!);
  return { rows: [row(x), row(y), row(z)], offset: [x[3], y[3], z[3]] };
}

/**
 * As many signals as there are `parts`, from which those come by as much moving, scaling and turning as can be undone. That
 * is done only with signals that are `common`, to those that `vary`.
 */
export function peel(
  parts: readonly Signal[],
  varies: (node: Signal) => boolean,
  isCommon: (node: Signal) => boolean,
): readonly Signal[] {
  let deepest = parts;
  const front = new Set(parts);
  if (front.size < parts.length || !parts.every(varies)) return parts;
  for (;;) {
    spend(front.size);
    const node = [...front].reduce((latest, next) => (next.id > latest.id ? next : latest));
    const varying = node.inputs.filter(varies);
    const isLinear =
      isOperation(node, 'add', 'sub', 'neg') ||
      (isOperation(node, 'mul') && varying.length === 1) ||
      (isOperation(node, 'div') && !varies(node.inputs[1]!));
    if (!isLinear || !node.inputs.every((input) => varies(input) || isCommon(input))) return deepest;
    front.delete(node);
    for (const input of varying) front.add(input);
    if (front.size === parts.length) deepest = [...front];
  }
}
