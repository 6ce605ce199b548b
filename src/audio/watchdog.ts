/** Milliseconds between looks at the context. */
const INTERVAL = 50;
/** Looks are counted, not time, so that a stall of the page is not taken for one of the device. */
const LOOKS_UNTIL_STOPPED = 20;
const LOOKS_UNTIL_STUCK = 60;
/** Seconds that a context must run before its output timestamp can be trusted. */
const SETTLING = 0.1;
/** Browsers that refuse to resume at other times allow it in these. */
const CHANCES = ['pointerup', 'keydown', 'visibilitychange'];

/** `stopped` may mend itself in a moment. `stuck` has had its time, though it may still mend. */
export type Flow = 'flowing' | 'stopped' | 'stuck' | 'closed';

/**
 * Keeps a context running, and reports how it does until `signal` aborts. Its state alone does not tell:
 * with the device gone it may stay "running" while its clock stands still.
 */
export function watch(context: AudioContext, signal: AbortSignal, report: (flow: Flow) => void): void {
  let lastTime = context.currentTime;
  let stoppedAt = lastTime;
  let stillLooks = 0;

  const resume = (): void => {
    // A refusal shows as a clock that does not move.
    if (context.state !== 'running' && context.state !== 'closed') context.resume().catch(() => undefined);
  };
  const look = (): void => {
    const { state, currentTime } = context;
    const moved = state === 'running' && currentTime > lastTime;
    lastTime = currentTime;
    stillLooks = moved ? 0 : stillLooks + 1;
    if (state === 'closed') {
      report('closed');
    } else if (state !== 'running' || stillLooks >= LOOKS_UNTIL_STOPPED) {
      stoppedAt = currentTime;
      report(stillLooks >= LOOKS_UNTIL_STUCK ? 'stuck' : 'stopped');
    } else if (moved && currentTime - stoppedAt >= SETTLING) {
      report('flowing');
    }
    if (stillLooks % LOOKS_UNTIL_STOPPED === 1) resume();
  };

  const timer = setInterval(look, INTERVAL);
  signal.addEventListener('abort', () => clearInterval(timer));
  context.addEventListener('statechange', look, { signal });
  for (const chance of CHANCES) document.addEventListener(chance, resume, { signal, capture: true });
  resume();
}

/**
 * With no sound device Chromium plays into nothing, and only its list of devices gives that away.
 * Other browsers hide outputs from that list; they are told apart by having no `setSinkId` on a context.
 */
export function watchDevices(
  context: AudioContext,
  signal: AbortSignal,
  report: (any: boolean) => void,
): void {
  if (!('setSinkId' in context && 'mediaDevices' in navigator)) return;
  const count = (): void => {
    navigator.mediaDevices.enumerateDevices().then(
      (devices) => {
        if (!signal.aborted) report(devices.some(({ kind }) => kind === 'audiooutput'));
      },
      () => undefined,
    );
  };
  navigator.mediaDevices.addEventListener('devicechange', count, { signal });
  count();
}
