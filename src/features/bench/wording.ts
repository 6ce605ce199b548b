import type { LissajousFigure, Measurement, Ratio } from '../../measure';

/** Formats with a true minus sign, which screen readers pronounce, and never as −0. */
export function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? `−${digits}` : digits;
}

const signed = (digits: string): string => (/^[^−]*[1-9]/.test(digits) ? `+${digits}` : digits);

const describeAngle = (angle: number, radians: boolean): string =>
  radians ? `${fixed(angle, 3)} rad` : `${fixed((angle * 180) / Math.PI, 1)}°`;

export const hertz = (frequency: number): string => `${fixed(frequency, frequency < 1000 ? 2 : 1)} Hz`;

export const duration = (seconds: number): string =>
  seconds < 0.1 ? `${(1000 * seconds).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`;

export function describeChannel(tone: Measurement['x']): string {
  if (typeof tone === 'string') return tone === 'silent' ? 'at rest' : 'no steady tone';
  return `${hertz(tone.frequency)}, amplitude ${fixed(tone.amplitude, 2)}`;
}

export function describeRatio({ p, q, cents, interval }: Ratio): string {
  const size = fixed(Math.abs(cents), 1);
  const tuning = size === '0.0' ? undefined : `${size} cents ${cents > 0 ? 'wide' : 'narrow'}`;
  return [`${p}:${q}`, interval, tuning].filter(Boolean).join(', ');
}

/** A figure whose beat period is under this many seconds changes its phase faster than anyone can read it. */
const SLOW_ROLL = 20;

export function describePhase({ phase, beatPeriod }: LissajousFigure, radians: boolean): string {
  if (beatPeriod < SLOW_ROLL) return 'always changing';
  const angle = signed(describeAngle(phase, radians));
  const opposite = Math.abs(phase) > Math.PI - 1e-3;
  if (opposite || !/^[+−]/.test(angle)) return angle;
  return `${angle}, X ${phase > 0 ? 'ahead' : 'behind'}`;
}

export function describeMotion({ x, y, figure, repeats }: Measurement): string {
  if (figure)
    return figure.beatPeriod === Infinity
      ? 'stands still'
      : `rolls, beat period ${duration(figure.beatPeriod)}`;
  if (repeats) return `repeats at ${hertz(repeats)}`;
  return x === 'silent' && y === 'silent' ? 'a still dot' : 'no steady figure';
}
