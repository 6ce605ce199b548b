/** The Audio Session API, which only Safari has. TypeScript's DOM types lack it. */
interface SessionNavigator {
  readonly audioSession?: { type: string };
}

/**
 * With no type set, an iPhone's silent switch mutes Web Audio. `playback` is heard through it, but
 * refuses the microphone, and ends one that is open.
 */
const users = { 'play-and-record': 0, playback: 0 };

export const audioSession = (): SessionNavigator['audioSession'] =>
  (navigator as SessionNavigator).audioSession;

/** Tells the system what the page needs, until the function that it returns is called. Call it before the need. */
export function claimSession(type: keyof typeof users): () => void {
  const count = (change: number): void => {
    users[type] += change;
    const session = audioSession();
    if (session) session.type = Object.entries(users).find(([, claims]) => claims > 0)?.[0] ?? 'auto';
  };
  count(1);
  return () => count(-1);
}
