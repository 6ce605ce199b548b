/** The part of an `AudioContext` that tells the time. An offline context has no output, and so no latency or timestamp. */
export interface OutputClock {
  readonly sampleRate: number;
  readonly currentTime: number;
  readonly state: string;
  readonly baseLatency?: number;
  readonly outputLatency?: number;
  getOutputTimestamp?(): AudioTimestamp;
}

/** In seconds. Firefox reports this figure on Linux when it hides the true latency. */
const PULSE_LATENCY = 0.025;
/** In seconds. A longer latency is not believed. For comparison, AirPlay's is 2 s. */
const LONGEST_LATENCY = 3;
/** How far a timestamp may be ahead of the page's clock, behind the stated latency, or ahead of it, in seconds. */
const TOLERANCE = { future: 0.02, behind: 0.1, ahead: 1 };

/**
 * The context frame (a worklet's `currentFrame`) that is at the speakers at `frameTime`, which is in
 * milliseconds on the clock of `performance.now()` and `requestAnimationFrame`.
 */
export function audibleFrame(
  context: OutputClock,
  frameTime: number,
  browser = navigator.userAgent,
  now = performance.now(),
): number {
  const rendered = context.currentTime;
  const heard = context.state === 'running' ? heardAt(context, frameTime, browser, now) : rendered;
  return Math.round((heard < rendered ? Math.max(0, heard) : rendered) * context.sampleRate);
}

/**
 * While PulseAudio is starting, asking Firefox for the latency or a timestamp can freeze the page for good:
 * the asker holds a lock that the audio thread needs.
 */
export const freezesIfAsked = (browser: string): boolean => /X11.*Firefox\//.test(browser);

const believable = (latency = 0): number => (latency > 0 && latency < LONGEST_LATENCY ? latency : 0);

function heardAt(context: OutputClock, frameTime: number, browser: string, now: number): number {
  const { currentTime, sampleRate } = context;
  if (!context.getOutputTimestamp) return currentTime;
  if (freezesIfAsked(browser)) return currentTime - PULSE_LATENCY;
  const latency = believable(context.outputLatency);
  // Firefox takes the latency off both halves of its timestamp, where it cancels.
  if (browser.includes('Firefox/')) return currentTime - latency;

  const estimate = currentTime - believable(context.baseLatency) - latency;
  const { contextTime = NaN, performanceTime = NaN } = context.getOutputTimestamp();
  // From 15.1 until a fix in 2024, Safari divides the timestamp by the sample rate (WebKit's bug 264247).
  let stamp = contextTime < (2 * currentTime) / sampleRate ? contextTime * sampleRate : contextTime;
  // Safari's stamp leaves out the output latency.
  if (currentTime - stamp < latency / 2) stamp -= latency;

  // A stamp is all zeros until the device has played, and WebKitGTK's is in the future. One that disagrees
  // with the context's other clocks would freeze the picture, so they are used in its place.
  const age = (now - performanceTime) / 1000;
  const lead = stamp + age - estimate;
  const makesSense =
    performanceTime > 0 && age > -TOLERANCE.future && lead > -TOLERANCE.behind && lead < TOLERANCE.ahead;
  return (makesSense ? stamp + age : estimate) + (frameTime - now) / 1000;
}
