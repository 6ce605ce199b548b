import { add, clamp, div, fract, mul, round, sub, tidy } from '../graph/arithmetic';
import { phaseOf } from '../graph/cycle';
import { operate, rebuild } from '../graph/fold';
import { dependents, reachable, rewrite } from '../graph/rewrite';
import { isClock, type Loop, make, Pace, RATE, signal, type Signal } from '../graph/signal';
import { isWhole, MAX_TERMS, type Term, termsOf } from '../graph/terms';
import { share } from './share';

/** `factor * scale * clock`, where the scale holds still unless a hand moves it, and the clock is `t` or `beat`. */
interface Slope extends Term {
  readonly clock: Signal;
}

/** A signal that is the sum of some slopes and a rest. */
interface Line {
  readonly slopes: readonly Slope[];
  readonly rest: Signal;
}

/** Hertz. The bend with which a wave of the beat returns to its formula: half a cycle takes 0.28 s. */
const EASING = 1.8;

const ONE = signal(1);

const isControlled = ({ scale }: Slope): boolean => scale.pace >= Pace.steady;
const isPlain = ({ factor, clock }: Slope): boolean => factor === ONE && clock.kind === 'time';

const isLevel = (node: Signal): boolean => node.kind === 'input' && node.feed.level === true;

/** The moving nodes that follow only controls, knobs and the pointer, and so hold still as a control does. */
function findHandMoved(nodes: readonly Signal[]): Set<Signal> {
  const isLag = (node: Signal): boolean =>
    node.kind === 'feedback' && /^(hand|smooth) /.test(node.loop.purpose ?? '');
  const sources = nodes.filter(
    (node) =>
      node.pace === Pace.moving &&
      node.kind !== 'operation' &&
      node.kind !== 'table' &&
      !isLevel(node) &&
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
  const hasControls = nodes.some((node) => node.kind === 'control' || isLevel(node));
  if (!hasControls && !nodes.some(({ kind }) => kind === 'time')) return [...outputs];
  const floored = new Set(
    nodes.flatMap((node) => (node.kind === 'operation' && node.operation === 'floor' ? node.inputs : [])),
  );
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
        return mul(q, fract(angleOf(scaled(line, (part) => div(part, q)))));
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
 * `scale * beat`, plus an offset that takes up each change of the scale. An oscillator would not do: it eases
 * back to a formula of `t`, and after a change of tempo that is off the beat.
 */
function following(scale: Signal, beat: Signal, eases: boolean): Signal {
  const [last, begun] = [scale, ONE].map((input) => make({ kind: 'previous' }, [input])) as [Signal, Signal];
  const leap = mul(mul(begun, sub(last, scale)), beat);
  const loop: Loop = { purpose: 'offset' };
  let offset = add(make({ kind: 'feedback', loop }), leap);
  if (eases) {
    offset = sub(offset, round(offset));
    offset = sub(offset, clamp(offset, div(-EASING, RATE), div(EASING, RATE)));
  }
  loop.source = offset;
  return add(mul(scale, beat), offset);
}

const scaled = ({ slopes, rest }: Line, change: (part: Signal) => Signal): Line => ({
  slopes: slopes.map((slope) => ({ ...slope, scale: change(slope.scale) })),
  rest: change(rest),
});

function sumOf(left: Line, right: Line, combine: typeof add): Line {
  const slopes = [...left.slopes];
  for (const slope of right.slopes) {
    const like = slopes.findIndex(({ factor, clock }) => factor === slope.factor && clock === slope.clock);
    slopes[like < 0 ? slopes.length : like] = {
      ...slope,
      scale: combine(slopes[like]?.scale ?? 0, slope.scale),
    };
  }
  return { slopes, rest: combine(left.rest, right.rest) };
}

/** A line times something that moves. */
function productOf({ slopes, rest }: Line, terms: readonly Term[], by: Signal): Line {
  return {
    slopes: slopes.flatMap((slope) =>
      terms.map(({ factor, scale }) => ({
        ...slope,
        factor: mul(slope.factor, factor),
        scale: mul(slope.scale, scale),
      })),
    ),
    rest: mul(rest, by),
  };
}

/** With no controls, only the plain multiples of `t` are of use. */
function lineOf(
  node: Signal,
  lines: ReadonlyMap<Signal, Line>,
  hasControls: boolean,
  varies: (node: Signal) => boolean,
): Line | undefined {
  if (node.kind === 'time' || (hasControls && isClock(node)))
    return { slopes: [{ factor: ONE, scale: ONE, clock: node }], rest: signal(0) };
  if (node.kind !== 'operation' || !node.inputs.some((input) => lines.has(input))) return undefined;
  const [p, q, r] = node.inputs as [Signal, Signal, Signal];
  const split = (input: Signal): Line => lines.get(input) ?? { slopes: [], rest: input };
  const times = (line: Signal, by: Signal): Line | undefined =>
    hasControls ? productOf(split(line), termsOf(by, varies), by) : undefined;
  switch (node.operation) {
    case 'add':
    case 'sub':
      return sumOf(split(p), split(q), node.operation === 'add' ? add : sub);
    case 'neg':
      return scaled(split(p), (part) => sub(0, part));
    case 'mul': {
      const [line, by] = lines.has(p) ? [p, q] : [q, p];
      return varies(by) ? times(line, by) : scaled(split(line), (part) => mul(part, by));
    }
    case 'div':
      return varies(q) ? times(p, div(1, q)) : scaled(split(p), (part) => div(part, q));
    case 'select':
    case 'slot': {
      if (!hasControls) return undefined;
      const side = (line: Signal, yes: number, no: number): Slope[] =>
        split(line).slopes.map((slope) => ({
          ...slope,
          factor: mul(slope.factor, operate('select', p, yes, no)),
        }));
      return {
        slopes: [...side(q, 1, 0), ...side(r, 0, 1)],
        rest: operate('select', p, split(q).rest, split(r).rest),
      };
    }
    default:
      return undefined;
  }
}
