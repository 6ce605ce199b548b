import { allOf } from './exercise';
import { boundsOf, CoverageGrid, type FigurePath, type SampledFigure } from './sampled-figure';

/** In signal units. A smaller figure is compared as if it had this size, because the eye could not judge it more finely. */
const LEAST_REACH = 0.25;
/** A tenth of a division, in signal units. Smaller differences in size or position are not mentioned. */
const SLIGHT = 0.02;
/** Two ratios that differ by less than SAME_RATIO are equal. If they differ by less than DETUNED, the figure only rolls. */
const [SAME_RATIO, DETUNED] = [2e-5, 0.03];

function areAlike(first: readonly FigurePath[], second: readonly FigurePath[], directed: boolean): boolean {
  const { x, y } = boundsOf([...first, ...second]);
  const reach = Math.max(LEAST_REACH, ...[...x, ...y].map(Math.abs));
  return first.every((path, i) =>
    new CoverageGrid(path, reach).isLike(new CoverageGrid(second[i]!, reach), directed),
  );
}

/** Whether two patches light the same places at the same moments and, if `directed`, go the same way round. */
export const drawTheSame = (target: SampledFigure, attempt: SampledFigure, directed: boolean): boolean =>
  areAlike(target.snapshots, attempt.snapshots, directed);

const middleOf = ([low, high]: readonly [number, number]): number => (low + high) / 2;
const halfOf = ([low, high]: readonly [number, number]): number => (high - low) / 2;

/** The figure stretched to fill the screen, and turned over along an axis whose sign is -1. */
function shapeOf({ snapshots, bounds }: SampledFigure, signs = { x: 1, y: 1 }): FigurePath[] {
  const fill = (path: FigurePath, axis: 'x' | 'y'): Float32Array => {
    const [middle, half] = [middleOf(bounds[axis]), Math.max(halfOf(bounds[axis]), SLIGHT)];
    return path[axis].map((value) => (signs[axis] * (value - middle)) / half);
  };
  return snapshots.map((path) => ({ ...path, x: fill(path, 'x'), y: fill(path, 'y') }));
}

function sizeFaults({ bounds: wanted }: SampledFigure, { bounds }: SampledFigure): string[] {
  const word = (excess: number, less: string, more: string): string[] =>
    Math.abs(excess) < SLIGHT / 2 ? [] : [excess < 0 ? less : more];
  return [
    ...word(halfOf(bounds.x) - halfOf(wanted.x), 'too narrow', 'too wide'),
    ...word(halfOf(bounds.y) - halfOf(wanted.y), 'too short', 'too tall'),
    ...word(middleOf(bounds.x) - middleOf(wanted.x), 'too far left', 'too far right'),
    ...word(middleOf(bounds.y) - middleOf(wanted.y), 'too low', 'too high'),
  ];
}

/** The logarithm of Y's frequency over X's, if each is a tone. */
const ratioOf = ({ measurement: { x, y } }: SampledFigure): number | undefined =>
  typeof x === 'string' || typeof y === 'string' ? undefined : Math.log(y.frequency / x.frequency);

function ratioFault(wanted: number, ratio: number): string | undefined {
  const pace = ratio > wanted ? 'fast' : 'slow';
  if (Math.abs(ratio - wanted) < SAME_RATIO) return undefined;
  if (Math.abs(ratio - wanted) < DETUNED)
    return `The ratio is nearly right, but Y is a little too ${pace} for X, so the two figures do not keep step.`;
  if (Math.abs(ratio + wanted) < SAME_RATIO)
    return 'The ratio is upside down. Touches on the top edge count the cycles of Y, and those on the side count X.';
  return `The ratio is off: Y is too ${pace} for X. Count how often each figure touches its top edge, and its side.`;
}

/**
 * Says what to correct first in a figure that differs from the target, without giving away a number.
 * `advice` is added when the samples show a fault but not its cause.
 */
export function faultOf(target: SampledFigure, attempt: SampledFigure, advice: string): string {
  if (target.isWave) return `The waves differ. ${advice}`;
  if (drawTheSame(target, attempt, false))
    return 'The shape and size are right, but the dot goes round the other way. Another phase draws this same shape.';
  const shape = shapeOf(target);
  const sizes = sizeFaults(target, attempt);
  if (sizes.length > 0 && areAlike(shape, shapeOf(attempt), false))
    return `The shape is right, but yours is ${allOf(sizes)}.`;

  const [wanted, ratio] = [ratioOf(target), ratioOf(attempt)];
  const tuned = wanted !== undefined && ratio !== undefined;
  const fault = tuned ? ratioFault(wanted, ratio) : undefined;
  if (fault) return fault;
  const mirrors = [shapeOf(attempt, { x: -1, y: 1 }), shapeOf(attempt, { x: 1, y: -1 })];
  if (mirrors.some((mirrored) => areAlike(shape, mirrored, false)))
    return `Yours is the target's mirror image. ${advice}`;
  return `${tuned ? 'The ratio is right, but the shape is not yet.' : 'The shapes differ.'} ${advice}`;
}
