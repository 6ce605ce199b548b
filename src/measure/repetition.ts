import { autocorrelationOf, parabolaPeak } from './spectrum';

/** The least likeness of a figure to itself, at each multiple of its period up to half of the samples. */
const ALIKE = 0.95;
/** How far the likeness may fall from few periods to many. Noise lowers it equally at every lag, but drift lowers it more at long ones. */
const FADING = 0.004;
/** Several periods must match, because any two tones come nearly into step now and then. */
const FEWEST_PERIODS = 4;

/** A lag, in samples, at which the figure is like itself. */
interface Match {
  readonly lag: number;
  readonly likeness: number;
}

/** The likeness at each lag up to half of the samples: 1 if the parts that overlap are equal, and 0 if they are unrelated. */
function likenessOf(channels: readonly Float32Array[]): Float64Array {
  const { length } = channels[0]!;
  const [sums, squares] = [new Float64Array(length), new Float64Array(length)];
  for (const channel of channels) {
    const mean = channel.reduce((sum, sample) => sum + sample, 0) / length;
    const values = Float64Array.from(channel, (sample) => sample - mean);
    autocorrelationOf(values).forEach((sum, lag) => (sums[lag]! += sum));
    values.forEach((value, i) => (squares[i]! += value ** 2));
  }
  let energy = sums[0]!;
  return sums.slice(0, length / 2 + 1).map((sum, lag) => {
    if (lag > 0) energy -= (squares[lag - 1]! + squares[length - lag]!) / 2;
    return sum / energy;
  });
}

/** The hertz at which both channels repeat together, whatever their shape. */
export function findRepetition(channels: readonly Float32Array[], rate: number): number | undefined {
  const likeness = likenessOf(channels);
  const longest = likeness.length - 2;
  const matches: Match[] = [];
  for (let lag = likeness.findIndex((each) => each < 0); lag > 0 && lag <= longest; lag++) {
    const [before, middle, after] = [likeness[lag - 1]!, likeness[lag]!, likeness[lag + 1]!];
    const { at, height } = parabolaPeak(before, middle, after);
    if (middle > before && middle >= after && height > ALIKE)
      matches.push({ lag: lag + at, likeness: height });
  }
  for (const match of matches.filter(({ lag }) => lag * FEWEST_PERIODS < longest)) {
    const series = multiplesOf(match, matches, longest);
    if (series && !fades(series)) return (rate * series.length) / series.at(-1)!.lag;
  }
  return undefined;
}

/** The matches at each multiple of the first one's lag, up to `longest`. Returns undefined if any is missing. */
function multiplesOf(first: Match, matches: readonly Match[], longest: number): Match[] | undefined {
  const series = [first];
  for (;;) {
    const due = series.at(-1)!.lag * (1 + 1 / series.length);
    if (due >= longest) return series;
    const match = matches.find(({ lag }) => Math.abs(lag - due) < 1);
    if (!match) return undefined;
    series.push(match);
  }
}

function fades(series: readonly Match[]): boolean {
  const half = Math.floor(series.length / 2);
  const meanOf = (part: readonly Match[]): number =>
    part.reduce((sum, { likeness }) => sum + likeness, 0) / half;
  return meanOf(series.slice(0, half)) - meanOf(series.slice(-half)) > FADING;
}
