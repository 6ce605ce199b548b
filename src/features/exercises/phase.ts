import { NO_FILES } from '../../formats/files';
import { readAngle } from './typed-number';
import { type Exercise, formatNumber, type Verdict, wrong } from './exercise';
import { patchOf, type PhaseProblem, type Tones } from './problem';

/** In degrees. This allows for an intercept that is misread by a tenth of a division. */
export const TOLERANCE = 5;
const RADIAN = 180 / Math.PI;

/** From -180° up to 180°. */
const wrap = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);
/** The angle that the intercept alone gives: from 0° for a line up to 90°. */
const openingOf = (degrees: number): number => 90 - Math.abs(90 - Math.abs(wrap(degrees)));
const leansRight = (degrees: number): boolean => Math.abs(wrap(degrees)) < 90;
const isNear = (first: number, second: number): boolean => Math.abs(wrap(first - second)) <= TOLERANCE;

function faultOf(phase: number, given: number): string {
  const [wanted, opening] = [openingOf(phase), openingOf(given)];
  const leaning = leansRight(given) === leansRight(phase);
  const turning = wrap(given) > 0 === phase > 0;
  if (isNear(opening, wanted)) {
    if (turning)
      return 'That is the other answer of the arcsine: it has the same intercept, but its ellipse leans the other way.';
    return leaning
      ? 'That draws this ellipse, but its dot goes round the other way. ' +
          'Follow the arrows: which reaches its peak first, X or Y?'
      : 'The intercept is well read, but four angles share it. ' +
          'Yours leans the other way, and its dot goes round the other way too.';
  }
  if (isNear(90 - opening, wanted))
    return 'That looks like an arccosine. The intercept over the height is the sine of the phase: it is 0 for a line.';
  return (
    `That phase would draw a ${opening > wanted ? 'rounder' : 'thinner'} ellipse. ` +
    `Read where the figure crosses the Y axis, and divide by how high it reaches.`
  );
}

function judge({ phase }: Tones, typed: string): Verdict {
  const entry = readAngle(typed);
  if (!entry)
    return { mark: 'unread', remark: 'Give an angle in degrees, or in radians as 0.1 rad or pi/2.' };
  if (isNear(entry.value, phase)) return { mark: 'right', remark: `The phase is ${formatNumber(phase)}°.` };
  // No exercise has a phase this near to 0°, so this hint gives nothing away.
  if (entry.bare && !Number.isInteger(entry.value) && Math.abs(entry.value) < 2 * Math.PI)
    return {
      mark: 'unread',
      remark: 'If that is in radians, put “rad” after it. A bare number is in degrees.',
    };
  return wrong(faultOf(phase, entry.value));
}

export function phaseExercise({ tones }: PhaseProblem): Exercise {
  const { phase, sizeY } = tones;
  const patch = { text: patchOf(tones), files: NO_FILES };
  const question =
    'X and Y have the same frequency. By what angle is X ahead of Y? If it is behind, the angle is negative.';
  const intercept = formatNumber(sizeY * Math.abs(Math.sin(phase / RADIAN)), 2);
  const [lean, size] = leansRight(phase) ? ['right', 'under'] : ['left', 'over'];
  const [way, place] = phase > 0 ? ['anticlockwise', 'ahead'] : ['clockwise', 'behind'];
  return {
    kind: 'phase',
    question,
    start: patch,
    solved: patch,
    directed: true,
    field: { label: 'Phase', unit: 'degrees' },
    paper: { question, blanks: [['phase', '°']] },
    answer: `${formatNumber(phase)}°${phase < 0 ? ` or ${phase + 360}°` : ''}, to within ${TOLERANCE}°`,
    working:
      `arcsin(${intercept} / ${sizeY}) is ${openingOf(phase)}°. ` +
      `It leans ${lean}, so the angle is ${size} 90°. It goes ${way}, so X is ${place}.`,
    judge: (typed) => judge(tones, typed),
  };
}
