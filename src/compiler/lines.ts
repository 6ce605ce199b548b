// Follows `t` and `beat` through sums and products, to find what multiplies them.
import { add, div, mul, sub } from '../graph/arithmetic';
import { operate } from '../graph/fold';
import { isClock, Pace, signal, type Signal, valueOf } from '../graph/signal';
import { type Term, termsOf } from '../graph/terms';

/**
 * `factor * scale * clock`, where the scale holds still unless a hand moves it, and the clock is `t`, `beat`
 * or some other number that may be large.
 */
export interface Slope extends Term {
  readonly clock: Signal;
}

/** A signal that is the sum of some slopes and a rest. */
export interface Line {
  readonly slopes: readonly Slope[];
  readonly rest: Signal;
}

/** A start that is later by less than this, as in `f * (t + 1ms)`, is too small for a control to sweep. */
const SLIGHT = 0.01;

const ONE = signal(1);

export const isControlled = ({ scale }: Term): boolean => scale.pace >= Pace.steady;
export const isPlain = ({ factor, clock }: Slope): boolean => factor === ONE && clock.kind === 'time';

const slopeOf = (clock: Signal): Slope => ({ factor: ONE, scale: ONE, clock });

/** For multiplying by a control. In `f * (t - 30)`, moving `f` would sweep the 30 as it would sweep `t`. */
function withRestAsSlope(line: Line): Line {
  const { slopes, rest } = line;
  const isSwept = rest.pace < Pace.moving && Math.abs(valueOf(rest) ?? Infinity) >= SLIGHT;
  return isSwept ? { slopes: [...slopes, slopeOf(rest)], rest: signal(0) } : line;
}

/** A line times or over something that does not vary. */
export function scaled(line: Line, combine: typeof mul, by: Signal): Line {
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
export function lineOf(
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
