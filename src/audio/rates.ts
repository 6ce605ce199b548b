/** Hertz. */
export const RATES = [44_100, 48_000, 96_000, 192_000] as const;

/** The picture starts before there is a context to ask, so the context is told a rate. Every browser takes this one. */
export const USUAL_RATE = 48_000;

/** The rate to try when a browser refuses another, or hangs at it. */
export function fallbackFrom(rate: number): number | undefined {
  if (rate === USUAL_RATE) return undefined;
  return Math.max(USUAL_RATE, ...RATES.filter((other) => other < rate));
}
