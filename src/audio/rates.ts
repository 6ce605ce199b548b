/** Hertz. */
export const RATES = [44_100, 48_000, 96_000, 192_000] as const;

/** The picture starts before there is a context to ask, so the context is told a rate. Every browser takes this one. */
export const USUAL_RATE = 48_000;

/** The rate to try when a browser refuses another, or hangs at it. */
export function fallbackFrom(rate: number): number | undefined {
  if (rate === USUAL_RATE) return undefined;
  return Math.max(USUAL_RATE, ...RATES.filter((other) => other < rate));
}

export function openContext(sampleRate: number): AudioContext | undefined {
  try {
    const context = new AudioContext({ sampleRate });
    if (context.sampleRate === sampleRate) return context;
    void context.close();
  } catch {
    // The error is the same for a rate that is refused as for a missing device.
  }
  return undefined;
}
