import { add, clamp, div, fract, mul, round, sub, tidy } from '../graph/arithmetic';
import { phaseOf } from '../graph/cycle';
import { operate, rebuild } from '../graph/fold';
import { dependents, reachable, rewrite } from '../graph/rewrite';
import { isOperation, type Loop, make, Pace, RATE, signal, type Signal } from '../graph/signal';
import { isWhole, MAX_TERMS } from '../graph/terms';
import { isControlled, isPlain, type Line, lineOf, scaled, type Slope } from './lines';
import { share } from './share';

/** Hertz. The bend with which a wave of the beat returns to its formula: half a cycle takes 0.28 s. */
const EASING = 1.8;

const isFloor = (node: Signal): boolean => isOperation(node, 'floor');

const haveSameSlopes = ({ slopes }: Line, other: Line): boolean =>
  slopes.length === other.slopes.length && slopes.every((slope, i) => slope === other.slopes[i]);

const isLive = (node: Signal): boolean => node.kind === 'input' && node.feed.live === true;

/** The moving nodes that follow only controls, knobs and the pointer, and so hold still as a control does. */
function findHandMoved(nodes: readonly Signal[]): Set<Signal> {
  const isLag = (node: Signal): boolean =>
    node.kind === 'feedback' && /^(hand|smooth) /.test(node.loop.purpose ?? '');
  const sources = nodes.filter(
    (node) =>
      node.pace === Pace.moving &&
      node.kind !== 'operation' &&
      node.kind !== 'table' &&
      !isLive(node) &&
      !isLag(node),
  );
  const timed = dependents(nodes, sources);
  return new Set(nodes.filter((node) => node.pace === Pace.moving && !timed.has(node)));
}

/**
 * Turns `sin(2pi * f * t + p)` into an oscillator at `f`. It is faster, and moving `f` then bends
 * the pitch, where the formula would sweep it by all the time gone by.
 */
export function findOscillators(outputs: readonly Signal[]): Signal[] {
  const nodes = reachable(outputs);
  const hasControls = nodes.some((node) => node.kind === 'control' || isLive(node));
  if (!hasControls && !nodes.some(({ kind }) => kind === 'time')) return [...outputs];
  const floored = new Set(nodes.filter(isFloor).flatMap(({ inputs }) => inputs));
  const uses = new Map<Signal, number>();
  for (const input of nodes.flatMap(({ inputs }) => inputs.filter(isFloor)))
    uses.set(input, (uses.get(input) ?? 0) + 1);
  const isLoneFloor = (node: Signal): boolean => uses.get(node) === 1 && !outputs.includes(node);
  const lines = new Map<Signal, Line>();
  const handMoved = hasControls ? findHandMoved(nodes) : new Set<Signal>();
  const varies = (node: Signal): boolean => node.pace === Pace.moving && !handMoved.has(node);

  const replace = (node: Signal, inputs: readonly Signal[]): Signal => {
    const [p, q] = inputs as [Signal, Signal];
    const line = lines.get(p);
    if (line && node.kind === 'operation') {
      const { operation } = node;
      const controlled = line.slopes.some(isControlled);
      if ((operation === 'sin' || operation === 'cos') && (controlled || line.slopes.some(isPlain)))
        return operate(operation, angleOf(line));
      // A fraction must wrap on the very sample where a floor of the same product steps.
      const free = !floored.has(node.inputs[0]!);
      if (operation === 'fract' && free && controlled) return fract(angleOf(line));
      const hasMovablePeriod = operation === 'mod' && q.pace === Pace.steady && line.slopes.every(isPlain);
      if (operation === 'mod' && free && q.pace < Pace.moving && (controlled || hasMovablePeriod))
        return mul(q, fract(angleOf(scaled(line, div, q))));
      // `x - floor(x)` is a fraction written out, and `x - round(x)` one that begins half way.
      const under =
        operation === 'sub' && controlled && isLoneFloor(node.inputs[1]!) && lines.get(q.inputs[0]!);
      if (under && haveSameSlopes(line, under)) return add(fract(angleOf(under)), sub(line.rest, under.rest));
    }
    const rebuilt = rebuild(node, inputs);
    if (handMoved.has(node)) handMoved.add(rebuilt);
    const found = lineOf(rebuilt, lines, hasControls, varies);
    if (found && found.slopes.length <= MAX_TERMS) lines.set(rebuilt, found);
    return rebuilt;
  };
  return share(outputs.map(rewrite(nodes, replace)));
}

/** The line's value, less some whole number, and with no leap when a control moves. */
const angleOf = ({ slopes, rest }: Line): Signal =>
  slopes.reduce((sum, slope) => add(turnsOf(slope), sum), rest);

function turnsOf(slope: Slope): Signal {
  const { factor, scale, clock } = slope;
  if (isPlain(slope)) return phaseOf(scale.kind === 'constant' ? tidy(scale.value) : scale);
  if (!isControlled(slope)) return mul(factor, mul(scale, clock));
  // Where a whole turn of the phase would show, it cannot ease back to a fresh start's, and so carries on.
  const eases = isWhole(factor);
  return mul(
    factor,
    clock.kind === 'time' ? phaseOf(scale, eases ? 'cycle' : 'count') : following(scale, clock, eases),
  );
}

/**
 * `scale * clock`, plus an offset that takes up each change of the scale. For `beat` an oscillator would not do: it eases
 * back to a formula of `t`, and after a change of tempo that is off the beat.
 */
function following(scale: Signal, clock: Signal, eases: boolean): Signal {
  const [last, begun] = [scale, signal(1)].map((input) => make({ kind: 'previous' }, [input])) as [
    Signal,
    Signal,
  ];
  const leap = mul(mul(begun, sub(last, scale)), clock);
  const loop: Loop = { purpose: 'offset' };
  let offset = add(make({ kind: 'feedback', loop }), leap);
  if (eases) {
    offset = sub(offset, round(offset));
    offset = sub(offset, clamp(offset, div(-EASING, RATE), div(EASING, RATE)));
  }
  loop.source = offset;
  return add(mul(scale, clock), offset);
}
