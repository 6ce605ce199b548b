// What is clipped or hidden. A built-in only marks it in `lit`, and keeps no state. A last pass finds the marks in the patch's
// brightness, through slots, copies and sections, and moves the one beam away from them. So all that follows a mark is still a
// formula of the place, which `towardViewer` needs.
import { add, fract, less, max, mul, not, select, sub } from '../../graph/arithmetic';
import { placeholder, travels } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import { NodeMap } from '../../graph/node-map';
import type { Point } from '../../graph/point';
import { reachable, substitute } from '../../graph/rewrite';
import { isOperation, signal, type Signal, valueOf } from '../../graph/signal';
import type { Context, LastPass } from '../builtin';
import { litWhere } from './jumps';
import { finishAll } from './pending';
import { retraced, type Sight } from './retrace';
import { JUMP } from './travel';

/** `select(EXCESS, excess, visible)` and `select(TRAVEL, seconds, visible)` carry a signal to the last pass, where both become 0. */
const [EXCESS, TRAVEL] = [placeholder(0, 1), placeholder(0, 1)];

/** The excess of what nothing hides. */
const IN_VIEW = signal(-1);

/**
 * Takes a shape out of X, Y and brightness wherever `excess` is above 0. If that passes smoothly through 0, as a distance
 * does, then with `beam` the cut is timed between samples.
 */
export function vanishBeyond(shape: Point, excess: Signal, { lastly }: Context): Point {
  if ((valueOf(excess) ?? 1) <= 0) return shape;
  lastly(finishAll);
  lastly(avoidMarked);
  const marked = select(EXCESS, excess, not(less(0, excess)));
  return litWhere(shape, travels ? select(TRAVEL, JUMP, marked) : marked);
}

/** The same, wherever `visible` is 0 and not 1. */
export const vanish = (shape: Point, visible: Signal, context: Context): Point =>
  vanishBeyond(shape, sub(0.5, visible), context);

/** The greatest excess among the marks that have a part in `light` at each sample. */
function excessIn(light: Signal, nodes: readonly Signal[]): Signal {
  const found = new NodeMap<Signal>();
  const excessOf = (node: Signal): Signal | undefined => {
    const [first, ...others] = node.inputs;
    if (first === EXCESS) return others[0];
    const own = node.inputs.flatMap((input) => found.get(input) ?? []);
    if (own.length === 0) return undefined;
    if (first === TRAVEL) return found.get(others[1]!);
    if (node.kind === 'delay') return rebuild(node, [own[0]!, others[0]!, signal(0)]);
    if (node.kind !== 'operation') return undefined;
    if (isOperation(node, 'select', 'slot', 'during') && !found.has(first!))
      return rebuild(node, [first!, ...others.map((side) => found.get(side) ?? IN_VIEW)]);
    // A blend lights a shape that has no part in it with a `max`.
    const overriding = isOperation(node, 'max') && node.inputs.find((input) => !found.has(input));
    return select(overriding || 0, IN_VIEW, own.reduce(max));
  };
  for (const node of nodes) {
    const excess = excessOf(node);
    if (excess) found.set(node, excess);
  }
  return found.get(light) ?? IN_VIEW;
}

/** What will be seen when the cycles have run on for some seconds. All else is as it is now, and no jump is blanked. */
function foreseen({ light, excess }: Sight, seconds: Signal): Sight {
  const moved = new NodeMap<Signal>();
  const imageOf = (node: Signal): Signal => moved.get(node) ?? node;
  for (const node of reachable([light, excess])) {
    if (node.kind === 'phase') {
      if (node.role === 'cycle') moved.set(node, fract(add(node, mul(node.inputs[0]!, seconds))));
    } else if (node.kind === 'previous') moved.set(node, imageOf(node.inputs[0]!));
    else if (node.kind !== 'delay' && node.inputs.some((input) => moved.has(input)))
      moved.set(node, rebuild(node, node.inputs.map(imageOf)));
  }
  return { light: imageOf(light), excess: imageOf(excess) };
}

const avoidMarked: LastPass = (outputs) => {
  const nodes = reachable([outputs[2]!]);
  const marked = [
    excessIn(outputs[2]!, nodes),
    nodes.find(({ inputs }) => inputs[0] === TRAVEL)?.inputs[1] ?? signal(0),
  ];
  const all = [...marked, ...outputs];
  const fillings = new Map([EXCESS, TRAVEL].map((mark) => [mark, signal(0)]));
  const [excess, jump, x, y, light, ...rest] = all.map(substitute(all, fillings)) as [
    Signal,
    Signal,
    Signal,
    Signal,
    Signal,
    ...Signal[],
  ];
  if (excess === IN_VIEW) return [x, y, light, ...rest];
  const now = { light, excess };
  const beam = retraced([x, y], now, valueOf(jump) === 0 ? undefined : { jump, ahead: foreseen(now, jump) });
  return [...beam.place, mul(light, beam.lit), ...rest];
};
