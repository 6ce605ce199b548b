/** The browser drops the lock when the page is hidden, and Safari grants the first only just after a gesture. */
const CHANCES = ['visibilitychange', 'pointerup', 'keydown'];

/** Keeps the display from sleeping, where the browser allows it, until the function that it returns is called. */
export function keepAwake(): () => void {
  const life = new AbortController();
  const { signal } = life;
  let holding = false;
  const request = async (): Promise<void> => {
    if (holding) return;
    holding = true;
    try {
      const lock = await navigator.wakeLock.request('screen');
      lock.onrelease = () => (holding = false);
      signal.onabort = () => void lock.release();
      if (signal.aborted) await lock.release();
    } catch {
      // The browser has no such lock, the page is hidden, or the battery is low.
      holding = false;
    }
  };
  for (const chance of CHANCES)
    document.addEventListener(chance, () => void request(), { signal, capture: true });
  void request();
  return () => life.abort();
}
