/** The part of an `AudioContext` that tells the time. An offline context has no output, and so no latency or timestamp. */
export interface OutputClock {
  readonly sampleRate: number;
  readonly currentTime: number;
  readonly state: string;
  readonly outputLatency?: number;
  getOutputTimestamp?(): AudioTimestamp;
}

/** Seconds. It is what Firefox itself says of Linux when it hides the true latency. */
const PULSE_LATENCY = 0.025;

/**
 * The context frame (a worklet's `currentFrame`) that is at the speakers at `frameTime`, which is in
 * milliseconds on the clock of `performance.now()` and `requestAnimationFrame`.
 */
export function audibleFrame(context: OutputClock, frameTime: number, browser = navigator.userAgent): number {
  const rendered = context.currentTime;
  const heard = context.state === 'running' ? heardAt(context, frameTime, browser) : rendered;
  return Math.round(Math.max(0, Math.min(heard, rendered)) * context.sampleRate);
}

function heardAt(context: OutputClock, frameTime: number, browser: string): number {
  const { currentTime, sampleRate } = context;
  if (!context.getOutputTimestamp) return currentTime;
  // Firefox takes the latency off both halves of its timestamp, where it cancels. And while PulseAudio is
  // starting, asking for either can freeze the page for good: the asker holds a lock that the audio thread needs.
  if (browser.includes('Firefox/'))
    return currentTime - (browser.includes('X11') ? PULSE_LATENCY : (context.outputLatency ?? 0));

  const { contextTime = 0, performanceTime } = context.getOutputTimestamp();
  // The stamp is all zeros until the device has played its first block.
  if (!performanceTime) return 0;
  // Safari from 15.1 until a mend in 2024 divides the stamp by the sample rate (WebKit's bug 264247).
  const stamp = contextTime < (2 * currentTime) / sampleRate ? contextTime * sampleRate : contextTime;
  return stamp + (frameTime - performanceTime) / 1000;
}
