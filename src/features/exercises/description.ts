// Describes a figure in words, from its samples. It says what can be seen and counted, and leaves the reasoning to the learner.
import type { OutlinePoint } from '../../measure';
import { allOf, formatNumber, times } from './exercise';
import { DIVISIONS } from './problem';
import { arrowsOf, type FigurePath, litIn, type SampledFigure } from './sampled-figure';

/** The most coordinates that a description lists. */
const LISTED = 8;
/** Two crossings that are closer than this, in signal units, count as one. */
const SAME = 0.02;
/** A figure that rolls faster than this, in hertz, is a blur. */
const BLUR = 30;

const divisions = (value: number): string => formatNumber(value * DIVISIONS);
const at = (axis: 'x' | 'y', values: readonly number[]): string =>
  values.length > LISTED ? '' : `, at ${axis.toUpperCase()} = ${allOf(values.map(divisions))}`;

/** Where a path crosses an axis, in order along it. */
function crossings(path: FigurePath, axis: 'x' | 'y'): string {
  const [along, across] = axis === 'x' ? [path.x, path.y] : [path.y, path.x];
  const places = litIn(path)
    .filter((i) => across[i - 1]! < 0 !== across[i]! < 0)
    .map((i) => along[i]! - ((along[i]! - along[i - 1]!) * across[i]!) / (across[i]! - across[i - 1]!))
    .sort((first, second) => first - second)
    .filter((place, i, all) => i === 0 || place - all[i - 1]! > SAME);
  const name = `the ${axis.toUpperCase()} axis`;
  if (places.length === 0) return `It does not cross ${name}.`;
  return `It crosses ${name} ${places.length > LISTED ? 'many times' : times(places.length)}${at(axis, places)}.`;
}

function touches(edge: string, axis: 'x' | 'y', places: readonly OutlinePoint[]): string {
  const along = places.map(([x, y]) => (axis === 'x' ? x : y));
  return `It touches its ${edge} edge ${times(places.length)}${at(axis, along)}.`;
}

function direction({ measurement }: SampledFigure): string {
  const arrows = arrowsOf(measurement).filter(({ x }) => x > 0);
  const [highest] = arrows.toSorted((first, second) => second.y - first.y);
  if (!highest) return 'The dot goes back and forth along one path.';
  if (arrows.length === 1 && measurement.ratio?.q === 1)
    return `The dot goes round ${highest.rising ? 'anticlockwise' : 'clockwise'}.`;
  return `At the right edge, at Y = ${divisions(highest.y)}, the dot is going ${highest.rising ? 'up' : 'down'}.`;
}

export function describeFigure(sampled: SampledFigure, directed: boolean): string {
  const { bounds, picture, measurement } = sampled;
  const { x, ratio, figure, repeats } = measurement;
  const [across, up] = [bounds.x, bounds.y].map(
    ([low, high]) => `from ${divisions(low)} to ${divisions(high)}`,
  );
  if (sampled.isWave) {
    const pitch = typeof x === 'string' ? repeats : x.frequency;
    return `A wave against time, ${up!} divisions.${pitch ? ` It repeats ${formatNumber(pitch)} times a second.` : ''}`;
  }

  const extent = `In divisions, X runs ${across!} and Y ${up!}.`;
  if (figure?.beatPeriod === Infinity) {
    const isEllipse = ratio?.p === 1 && ratio.q === 1;
    return [
      `The figure stands still. ${extent}`,
      touches('top', 'x', figure.tangents.top),
      touches('right', 'y', figure.tangents.right),
      ...(isEllipse ? [crossings(picture, 'y')] : []),
      ...(directed ? [direction(sampled)] : []),
    ].join(' ');
  }
  if (ratio && !repeats && ratio.beat < BLUR)
    return `The figure rolls, and is the same shape again ${formatNumber(ratio.beat)} times a second. ${extent}`;
  const motion = repeats ? 'The figure stands still.' : 'The figure moves.';
  return [motion, extent, crossings(picture, 'x'), crossings(picture, 'y')].join(' ');
}
