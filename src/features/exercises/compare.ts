import { Ink, type Path } from './ink';
import { boxOf, type Sight } from './sight';
import { allOf } from './wording';

/** Signal units. Figures smaller than this are judged no more finely, as the eye could not. */
const LEAST_REACH = 0.25;
/** Signal units: a tenth of a division. A smaller difference in size or place is not remarked on. */
const SLIGHT = 0.02;
/** Shares by which two ratios differ: under the first they are one, and under the second the figure only rolls. */
const [SAME_RATIO, DETUNED] = [2e-5, 0.03];

function areAlike(first: readonly Path[], second: readonly Path[], directed: boolean): boolean {
  const { x, y } = boxOf([...first, ...second]);
  const reach = Math.max(LEAST_REACH, ...[...x, ...y].map(Math.abs));
  return first.every((path, i) => new Ink(path, reach).isLike(new Ink(second[i]!, reach), directed));
}

/** Whether two patches light the same places at the same moments and, if `directed`, go the same way round. */
export const drawTheSame = (target: Sight, attempt: Sight, directed: boolean): boolean =>
  areAlike(target.glances, attempt.glances, directed);

const middleOf = ([low, high]: readonly [number, number]): number => (low + high) / 2;
const halfOf = ([low, high]: readonly [number, number]): number => (high - low) / 2;

/** The figure stretched to fill the screen, and turned over along an axis whose sign is -1. */
function shapeOf({ glances, box }: Sight, signs = { x: 1, y: 1 }): Path[] {
  const fill = (path: Path, axis: 'x' | 'y'): Float32Array => {
    const [middle, half] = [middleOf(box[axis]), Math.max(halfOf(box[axis]), SLIGHT)];
    return path[axis].map((value) => (signs[axis] * (value - middle)) / half);
  };
  return glances.map((path) => ({ ...path, x: fill(path, 'x'), y: fill(path, 'y') }));
}

function misfits({ box: wanted }: Sight, { box }: Sight): string[] {
  const word = (excess: number, less: string, more: string): string[] =>
    Math.abs(excess) < SLIGHT / 2 ? [] : [excess < 0 ? less : more];
  return [
    ...word(halfOf(box.x) - halfOf(wanted.x), 'too narrow', 'too wide'),
    ...word(halfOf(box.y) - halfOf(wanted.y), 'too short', 'too tall'),
    ...word(middleOf(box.x) - middleOf(wanted.x), 'too far left', 'too far right'),
    ...word(middleOf(box.y) - middleOf(wanted.y), 'too low', 'too high'),
  ];
}

/** The logarithm of Y's frequency over X's, if each is a tone. */
const ratioOf = ({ measurement: { x, y } }: Sight): number | undefined =>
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
 * For figures that are not the same: the first thing to put right, with no number in it. `advice` is for
 * when the samples show a fault but not its cause.
 */
export function faultOf(target: Sight, attempt: Sight, advice: string): string {
  if (target.isWave) return `The waves differ. ${advice}`;
  if (drawTheSame(target, attempt, false))
    return 'The shape and size are right, but the dot goes round the other way. Another phase draws this same shape.';
  const shape = shapeOf(target);
  const sizes = misfits(target, attempt);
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
