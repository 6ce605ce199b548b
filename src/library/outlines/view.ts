// Finds where the eye is in a shape's own axes, from all that the patch does to the shape afterward. An outline's place
// depends on that, so it cannot be found by nudging the place, as `towardViewer` does.
import { add, div, less, max, mul, neg, select, sqrt, sub } from '../../graph/arithmetic';
import { placeholder } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import { NodeMap, NodeSet } from '../../graph/node-map';
import { discover, reachable, substitute } from '../../graph/rewrite';
import { dependencies, isOperation, signal, type Signal, type SignalOf } from '../../graph/signal';
import type { Context, LastPass } from '../builtin';
import { pending } from '../kernels/pending';

export type Vector = readonly Signal[];

export interface View {
  /** 0 while the beam is on some other shape. */
  readonly drawn: Signal;
  /** x, y, z and w, of length 1. The eye is at (x, y, z) / w, and with w = 0 it is infinitely far that way. */
  readonly eye: Vector;
  /** The direction that is to the right on the screen, of length 1. */
  readonly right: Vector;
}

const AXES = [0, 1, 2];
/** The shape is tried at the end of each axis, and then at the origin. */
const PROBES = [...AXES, -1];
const FRONT: View = { drawn: signal(1), eye: [0, 0, 1, 0].map(signal), right: [1, 0, 0].map(signal) };

export const dot = (p: Vector, q: Vector): Signal =>
  p.map((part, i) => mul(part, q[i]!)).reduce((sum, part) => add(sum, part));

export const cross = (p: Vector, q: Vector): Signal[] =>
  AXES.map((i) => sub(mul(p[(i + 1) % 3]!, q[(i + 2) % 3]!), mul(p[(i + 2) % 3]!, q[(i + 1) % 3]!)));

/** At length 1, or `otherwise` if it has no direction. */
export function unit(vector: Vector, otherwise: Vector): Signal[] {
  const length = sqrt(dot(vector, vector));
  return vector.map((part, i) => select(less(1e-30, length), div(part, length), otherwise[i]!));
}

/**
 * X, Y and depth as they reach `camera` or `perspective`. A lens is known by its test of the depth against the larger of
 * |X| and |Y|, since a mark in `perspective` would cost every patch that has no outline.
 */
function lensAt(node: Signal): Vector | undefined {
  if (!isOperation(node, 'max', 'atMost')) return undefined;
  const [depth, bound] = node.inputs as [Signal, Signal];
  const reach = isOperation(bound, 'max') && bound.inputs[1]!.kind === 'constant' ? bound.inputs[0]! : bound;
  const isReach = isOperation(reach, 'max') && reach.inputs.every((side) => isOperation(side, 'abs'));
  return isReach ? [...reach.inputs.map((side) => side.inputs[0]!), depth] : undefined;
}

/** The shapes that `lerp` blends, as in a travel or a morph. */
function blended(node: Signal): Vector | undefined {
  const [from, step] = node.inputs;
  const gap = isOperation(node, 'add') && isOperation(step!, 'mul') ? step!.inputs[0]! : undefined;
  return gap && isOperation(gap, 'sub') && gap.inputs[1] === from ? gap.inputs : undefined;
}

/** The shape in one term of `weighted`. */
const weightedIn = (node: Signal): Signal | undefined =>
  isOperation(node, 'slot') &&
  isOperation(node.inputs[1]!, 'mul') &&
  node.inputs[1]!.inputs[0] === node.inputs[0]
    ? node.inputs[1]!.inputs[1]
    : undefined;

const isChoice = (node: Signal): boolean => isOperation(node, 'select', 'slot', 'during');

const remembers = ({ kind }: Signal): boolean => kind === 'feedback' || kind === 'phase';

/** The patch as it would be if one shape were drawn alone: with no slots, travels, clamps or delays. */
class Alone {
  /** What follows from the shape's place, inputs first. */
  private readonly nodes: readonly Signal[];
  private readonly own = new NodeSet();
  private readonly images = new NodeMap<Vector>();

  /** `place` has the axis of each node that is a coordinate of the shape. */
  constructor(
    private readonly place: ReadonlyMap<Signal, number>,
    usersOf: (node: Signal) => readonly Signal[],
  ) {
    discover([...place.keys()], this.own, usersOf);
    this.nodes = this.own.values();
  }

  /**
   * X or Y as it goes into the lens, at each of the probes, and then the depth at each. Every slot that draws the shape
   * may have a lens of its own, or none.
   */
  beforeLens(output: Signal, axis: number): Vector {
    const found = new NodeMap<Vector>();
    const orPlain = (node: Signal): Vector => found.get(node) ?? [node, signal(1)].flatMap(this.probed);
    for (const node of this.nodes) {
      const [lens, passed] = [lensAt(node), this.passedBy(node)];
      const first = [passed ?? node, ...node.inputs].map((input) => found.get(input)).find(Boolean);
      if (first && isChoice(node) && !passed) {
        const [yes, no] = node.inputs.slice(1).map(orPlain);
        found.set(
          node,
          yes!.map((part, i) => select(node.inputs[0]!, part, no![i]!)),
        );
      } else if (first) found.set(node, first);
      else if (lens && this.own.has(lens[2]!)) found.set(node, [lens[axis]!, lens[2]!].flatMap(this.probed));
    }
    return orPlain(output);
  }

  /** Not 0 on the samples in which the shape has a part in some signals. */
  reaches(signals: Vector): Signal {
    const reached = new NodeMap<Signal>();
    const either = (nodes: Vector): Signal => {
      const each = [...new Set(nodes.flatMap((node) => reached.get(node) ?? []))];
      return each.length > 0 ? each.reduce((any, next) => max(any, next)) : signal(0);
    };
    // X, Y and Z go through the same choices, and so can share their answers.
    const chosen = new Map<string, Signal>();
    for (const node of this.nodes) {
      const [condition, yes, no] = node.inputs as [Signal, Signal, Signal];
      if (this.place.has(node) || remembers(node) || node.kind === 'delay') reached.set(node, signal(1));
      else if (!isChoice(node) || this.own.has(condition)) reached.set(node, either(node.inputs));
      else {
        const sides = [either([yes]), either([no])] as const;
        const key = [condition, ...sides].map(({ id }) => id).join();
        if (!chosen.has(key)) chosen.set(key, select(condition, ...sides));
        reached.set(node, chosen.get(key)!);
      }
    }
    return either(signals);
  }

  /** What a signal is with the shape at each of the probes. */
  private readonly probed = (root: Signal): Vector => {
    const { images, place } = this;
    const imagesOf = (node: Signal): Vector => images.get(node) ?? PROBES.map(() => node);
    const isWanted = (node: Signal): boolean => this.own.has(node) && !images.has(node);
    const operandsOf = (node: Signal): Vector => {
      const passed = this.passedBy(node);
      return !isWanted(node) || place.has(node) || remembers(node) ? [] : passed ? [passed] : node.inputs;
    };
    const needed = new NodeSet();
    discover([root], needed, operandsOf);
    for (const node of needed.values().filter(isWanted)) {
      const operands = operandsOf(node).map(imagesOf);
      const at = (axis: number, probe: number): Signal => {
        const given = operands.map((each) => each[probe]!);
        if (given.length === 0) return signal(Number(place.get(node) === axis));
        return this.passedBy(node) ? given[0]! : rebuild(node, given);
      };
      images.set(node, PROBES.map(at));
    }
    return imagesOf(root);
  };

  /** The input that a node would only pass on. */
  private passedBy(node: Signal): Signal | undefined {
    const { inputs } = node;
    const lone = (among: Vector): Signal | undefined => {
      const own = among.filter((input) => this.own.has(input));
      return own.length === 1 ? own[0] : undefined;
    };
    if (node.kind === 'delay' || node.kind === 'previous') return inputs[0];
    if (isChoice(node))
      return weightedIn(node) ?? lone(inputs.slice(1)) ?? (this.own.has(inputs[0]!) ? inputs[2] : undefined);
    if (isOperation(node, 'min', 'max')) return lone(inputs) ?? inputs[0];
    if (isOperation(node, 'add') && inputs.some(weightedIn)) return lone(inputs);
    return lone(blended(node) ?? []);
  }
}

/** It is exact for turns, moves, scales and a lens. A bend counts as what it does to the ends of the three axes. */
function viewOf(alone: Alone, beam: Vector): View {
  const [x, y] = beam.map((output, axis) => alone.beforeLens(output, axis));
  // X, Y and depth are each 0 on a plane, and the three planes meet at the eye.
  const planes = [x!, y!, x!.slice(PROBES.length)];
  const origin = planes.map((values) => values[PROBES.indexOf(-1)]!);
  const normals = planes.map((values, i) => AXES.map((axis) => sub(values[axis]!, origin[i]!)));
  const lines = AXES.map((i) => cross(normals[(i + 1) % 3]!, normals[(i + 2) % 3]!));
  const toward = AXES.map((axis) =>
    dot(
      origin,
      lines.map((line) => line[axis]!),
    ),
  );
  const eye = [...toward, neg(dot(normals[0]!, lines[0]!))];
  return { drawn: alone.reaches(beam), eye: unit(eye, FRONT.eye), right: unit(normals[0]!, FRONT.right) };
}

/** Stands for the view until the patch is whole. */
export const VIEW: View = {
  drawn: placeholder(0, 1),
  eye: FRONT.eye.map(() => placeholder(-1, 1)),
  right: FRONT.right.map(() => placeholder(-1, 1)),
};

/** How much of its lift an outline has. `hide` puts 1 here for its lines of sight, and what is drawn has 0. */
export const LIFTED = placeholder(0, 1);

const partsOf = ({ drawn, eye, right }: View): Vector => [drawn, ...eye, ...right];

const seenIn = (view: View, signals: Vector): Signal[] =>
  signals.map(substitute(signals, new Map(partsOf(VIEW).map((part, i) => [part, partsOf(view)[i]!]))));

/** For a shape that only helps to place another, or is only heard. */
const seenFromFront = (signals: Vector): Signal[] => seenIn(FRONT, signals);

/** Gives each shape that waits for its view the one that it has. It runs before the passes that move the beam. */
const fillViews: LastPass = Object.assign(
  (given: readonly Signal[]) => {
    const outputs = given.map(substitute(given, new Map([[LIFTED, signal(0)]])));
    const nodes = reachable(outputs);
    const users = new NodeMap<Signal[]>();
    const shapes = new Map<string, SignalOf<'pending'>[]>();
    for (const node of nodes) {
      for (const input of dependencies(node)) {
        if (!users.has(input)) users.set(input, []);
        users.get(input)!.push(node);
      }
      if (node.kind !== 'pending' || node.finish !== seenFromFront) continue;
      const key = node.inputs.map(({ id }) => id).join();
      shapes.set(key, [...(shapes.get(key) ?? []), node]);
    }
    const fillings = new Map<Signal, Signal>();
    for (const parts of shapes.values()) {
      const place = new Map(
        parts.filter(({ index }) => index < 3).map((part) => [part as Signal, part.index]),
      );
      const alone = new Alone(place, (node) => users.get(node) ?? []);
      const seen = seenIn(viewOf(alone, outputs.slice(0, 2)), parts[0]!.inputs);
      for (const part of parts) fillings.set(part, seen[part.index]!);
    }
    return outputs.map(substitute(outputs, fillings));
  },
  { early: true },
);

/** Signals that are built on `VIEW`, of which the first three are the place of a shape. Each copy of it gets its own view. */
export function onceViewed(signals: Vector, context: Context): Signal[] {
  context.lastly(fillViews);
  return pending(context, signals.length, signals, seenFromFront);
}
