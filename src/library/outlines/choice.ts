// Which a solid draws: its own lines, its outline, or both. Unless the text says, that depends on whether it ends up in `hide`.
import { select } from '../../graph/arithmetic';
import { CURRENT, type Cycle, join, placeholder, retime } from '../../graph/cycle';
import { marking } from '../../graph/marks';
import { blend, type Point } from '../../graph/point';
import { substitute } from '../../graph/rewrite';
import { signal, type Signal } from '../../graph/signal';
import { mapSignals, signalsOf } from '../../graph/value';
import { CompileError } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { oneOf, optional } from '../parameters';
import { LIFTED } from './view';

const EDGES = ['lines', 'outline', 'both'] as const;
export type Edges = (typeof EDGES)[number];

export const edges = optional(oneOf(EDGES, 'lines'));

export const EDGES_SUMMARY =
  'edges chooses its "lines", its "outline" from where it is seen, or "both", as it has in hide.';

/** `hide` puts 1 here. Whatever is left becomes 0 when the marks of solids are taken out. */
export const IN_HIDE = placeholder(0, 1);

const filling = (signals: readonly Signal[], mark: Signal, value: number): ((node: Signal) => Signal) =>
  substitute(signals, new Map([[mark, signal(value)]]));

/** One signal if it ends up in `hide`, and another if not. */
export const ifHidden = (inside: Signal, outside: Signal): Signal => select(IN_HIDE, inside, outside);

/** `inside` is built only in a patch that names `hide`. */
export function ifInHide(inside: () => Point | undefined, outside: Point): Point {
  const other = marking && inside();
  return other ? blend([other, outside], ([yes, no]) => ifHidden(yes!, no!)) : outside;
}

/** A scene as `hide` draws it. */
export const withOutlines = (scene: Point): Point =>
  mapSignals(scene, filling(signalsOf(scene), IN_HIDE, 1)) as Point;

/** Where the lines of sight begin: at the beam, but a little off the surface for an outline. */
export function lifted({ x, y, z }: Point): [Signal, Signal, Signal] {
  const imageOf = filling([x, y, z], LIFTED, 1);
  return [imageOf(x), imageOf(y), imageOf(z)];
}

interface Curved {
  /** Its own lines, which take a slot each. */
  readonly lines: (cycle: Cycle) => readonly Point[];
  /** On the current cycle. There is none if the surface cannot be found. */
  readonly outline: (isAlone: boolean) => Point | undefined;
}

const NO_OUTLINE =
  'This has no outline. Its shape must be flat, follow the cycle with no freq of its own, and have at most 256 strokes, or 12 if it moves.';

export function withEdges(
  wanted: Edges | undefined,
  { lines, outline }: Curved,
  cycle: Cycle,
  context: Context,
): Point {
  const outlined = (isAlone: boolean): Point | undefined => {
    const found = outline(isAlone);
    return found && (retime([join([...(isAlone ? [] : lines(CURRENT)), found])], cycle)[0] as Point);
  };
  if (wanted === 'outline' || wanted === 'both') {
    const shape = outlined(wanted === 'outline');
    if (!shape) throw new CompileError(context.spanOf('edges'), NO_OUTLINE);
    return shape;
  }
  const own = join(lines(cycle)) as Point;
  return wanted ? own : ifInHide(() => outlined(false), own);
}
