import { type Entry, newId } from '../library/storage/format';
import { readLeft, readOwn, readPlace, writeLeft, writePlace } from '../library/storage/journal';

// A place is one step of the tab's Back and Forward list. Its state outlives a reload, and does not
// travel with its address: that tells a fragment that this tab wrote from a link that was followed.
const placeHere = (): string | undefined => (history.state as { place?: string } | null)?.place;

/** Safari throws past 100 calls in 30 seconds, and so does a sandboxed frame at the first. */
function rewrite(state: unknown, address?: string): void {
  try {
    history.replaceState(state, '', address);
  } catch {
    // The address is behind until the next change. Nothing that is stored depends on it.
  }
}

/** Notes that the tab's own work is what this place shows. */
export function claimPlace(): void {
  const place = placeHere() ?? newId();
  if (!placeHere()) rewrite({ place });
  writePlace(place);
}

/** If the address changes while a reload is on its way, Chromium opens the old one with no state. This puts it back. */
export function keepPlaceThroughReloads(): void {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const place = readLeft();
  if (place && navigation?.type === 'reload' && !placeHere()) rewrite({ place });
  if (place) writeLeft('');
  addEventListener('pagehide', ({ persisted }) => persisted || writeLeft(placeHere() ?? ''));
}

/** The tab's own work, if it belongs here. It is never older than the fragment, and may be newer. */
const ownHere = (): Entry | undefined => (placeHere() && placeHere() === readPlace() ? readOwn() : undefined);

/** The link that has brought the tab to this place, if one has. */
export const linkHere = (): string | undefined =>
  location.href.includes('#') && !ownHere() ? location.hash : undefined;

export function setFragment(fragment: string | undefined): void {
  const address = location.href.split('#')[0]! + (fragment ? `#${fragment}` : '');
  if (address !== location.href) rewrite(history.state, address);
}
