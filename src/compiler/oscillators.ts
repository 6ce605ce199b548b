import { add, clamp, div, fract, mul, round, sub, tidy } from '../graph/arithmetic';
import { phaseOf } from '../graph/cycle';
import { operate, rebuild } from '../graph/fold';
import { dependents, reachable, rewrite } from '../graph/rewrite';
import {
  isClock,
  isOperation,
  type Loop,
  make,
  Pace,
  RATE,
  signal,
  type Signal,
  valueOf,
} from '../graph/signal';
import { isWhole, MAX_TERMS, type Term, termsOf } from '../graph/terms';
import { share } from './share';

/** Hertz. The bend with which a wave of the beat returns to its formula: half a cycle takes 0.28 s. */
const EASING = 1.8;

const isFloor = (node: Signal): boolean => isOperation(node, 'floor');

const haveSameSlopes = ({ slopes }: Line, other: Line): boolean =>
  slopes.length === other.slopes.length && slopes.every((slope, i) => slope === other.slopes[i]);

const isLive = (node: Signal): boolean => node.kind === 'input' && node.feed.live === true;

/** The moving nodes that follow only controls, knobs and the pointer, and so hold still as a control does. */
function findUserDriven(nodes: readonly Signal[]): Set<Signal> {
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
  const userDriven = hasControls ? findUserDriven(nodes) : new Set<Signal>();
  const varies = (node: Signal): boolean => node.pace === Pace.moving && !userDriven.has(node);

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
    if (userDriven.has(node)) userDriven.add(rebuilt);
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

// What follows traces `t` and `beat` through sums and products, to find what multiplies them.

/**
 * `factor * scale * clock`, where the scale holds still unless a control moves it, and the clock is `t`, `beat`
 * or some other number that may be large.
 */
interface Slope extends Term {
  readonly clock: Signal;
}

/** A signal that is the sum of some slopes and a rest. */
interface Line {
  readonly slopes: readonly Slope[];
  readonly rest: Signal;
}

/** A start that is later by less than this, as in `f * (t + 1ms)`, is too small for a control to sweep. */
const SLIGHT = 0.01;

const ONE = signal(1);

const isControlled = ({ scale }: Term): boolean => scale.pace >= Pace.steady;
const isPlain = ({ factor, clock }: Slope): boolean => factor === ONE && clock.kind === 'time';

const slopeOf = (clock: Signal): Slope => ({ factor: ONE, scale: ONE, clock });

/** For multiplying by a control. In `f * (t - 30)`, moving `f` would sweep the 30 as it would sweep `t`. */
function withRestAsSlope(line: Line): Line {
  const { slopes, rest } = line;
  const isSwept = rest.pace < Pace.moving && Math.abs(valueOf(rest) ?? Infinity) >= SLIGHT;
  return isSwept ? { slopes: [...slopes, slopeOf(rest)], rest: signal(0) } : line;
}

/** A line times or over something that does not vary. */
function scaled(line: Line, combine: typeof mul, by: Signal): Line {
  const { slopes, rest } = by.pace >= Pace.steady ? withRestAsSlope(line) : line;
  return {
    slopes: slopes.map((slope) => ({ ...slope, scale: combine(slope.scale, by) })),
    rest: combine(rest, by),
  };
}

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
function productOf(line: Line, terms: readonly Term[], by: Signal): Line {
  const { slopes, rest } = terms.some(isControlled) ? withRestAsSlope(line) : line;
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
    return { slopes: [slopeOf(node)], rest: signal(0) };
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
      return sumOf({ slopes: [], rest: signal(0) }, split(p), sub);
    case 'mul': {
      const [line, by] = lines.has(p) ? [p, q] : [q, p];
      return varies(by) ? times(line, by) : scaled(split(line), mul, by);
    }
    case 'div':
      return varies(q) ? times(p, div(1, q)) : scaled(split(p), div, q);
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
    // A clock that stops, turns back or goes round is still a clock.
    case 'min':
    case 'max':
    case 'abs':
    case 'mod':
      return hasControls ? { slopes: [slopeOf(node)], rest: signal(0) } : undefined;
    default:
      return undefined;
  }
}
