/** Two frequencies as whole numbers: X makes `p` cycles while Y makes `q`. */
export interface Ratio {
  readonly p: number;
  readonly q: number;
  /** Hundredths of a semitone by which the higher frequency is too high for the ratio. */
  readonly cents: number;
  /** Hertz: how often the figure comes back to the same shape. */
  readonly beat: number;
  /** The musical interval, if it has a name. */
  readonly interval: string | undefined;
}

/** A simple ratio has no term above this, unless the other is 1. */
const SIMPLE = 9;
/** A ratio with terms up to LARGEST is chosen only if its figure nearly stands still, with a beat under EXACT hertz. */
const LARGEST = 16;
const EXACT = 0.25;

/** The names of the intervals within an octave. */
const INTERVALS: Readonly<Record<string, string>> = {
  '16:15': 'minor second',
  '10:9': 'minor tone',
  '9:8': 'major second',
  '8:7': 'septimal whole tone',
  '7:6': 'septimal minor third',
  '6:5': 'minor third',
  '5:4': 'major third',
  '9:7': 'septimal major third',
  '4:3': 'perfect fourth',
  '7:5': 'septimal tritone',
  '3:2': 'perfect fifth',
  '8:5': 'minor sixth',
  '5:3': 'major sixth',
  '7:4': 'harmonic seventh',
  '16:9': 'minor seventh',
  '9:5': 'minor seventh',
  '15:8': 'major seventh',
};

export const commonFactor = (p: number, q: number): number => (q === 0 ? p : commonFactor(q, p % q));

function intervalOf(high: number, low: number): string | undefined {
  const octaves = Math.floor(Math.log2(high / low));
  const under = low * 2 ** octaves;
  const span = ['', 'octave', 'two octaves', 'three octaves'][octaves] ?? `${octaves} octaves`;
  if (high === under) return span || 'unison';
  const divisor = commonFactor(high, under);
  const rest = INTERVALS[`${high / divisor}:${under / divisor}`];
  return rest && (span ? `${span} and a ${rest}` : rest);
}

export function nearestRatio(x: number, y: number): Ratio {
  const [upper, lower] = [Math.max(x, y), Math.min(x, y)];
  const candidates = Array.from({ length: LARGEST }, (_, i) => i + 1)
    .flatMap((low) => [Math.floor, Math.ceil].map((round) => ({ high: round((low * upper) / lower), low })))
    .filter(({ high, low }) => commonFactor(high, low) === 1 && (low === 1 || high <= LARGEST))
    .map(({ high, low }) => ({
      high,
      low,
      cents: 1200 * Math.log2((upper * low) / (lower * high)),
      beat: Math.abs(upper * low - lower * high),
    }))
    .filter(
      ({ high, low, cents, beat }) => low === 1 || high <= SIMPLE || (beat < EXACT && Math.abs(cents) < 1),
    );
  const { high, low, cents, beat } = candidates.reduce((best, next) =>
    Math.abs(next.cents) < Math.abs(best.cents) ? next : best,
  );
  const [p, q] = x >= y ? [high, low] : [low, high];
  return { p, q, cents, beat, interval: intervalOf(high, low) };
}
