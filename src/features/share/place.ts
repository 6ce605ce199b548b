import { newId, readStored, writeStored } from '../../ui/web-storage';

/** In session storage: the place that the tab's own text belongs to, and the one that the last page was at as it went. */
const [OWN_PLACE, LEFT_PLACE] = ['bowditch.1.place', 'bowditch.1.left'];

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
  writeStored('sessionStorage', OWN_PLACE, place);
}

/** If the address changes while a reload is on its way, Chromium opens the old one with no state. This puts it back. */
export function keepPlaceThroughReloads(): void {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const place = readStored('sessionStorage', LEFT_PLACE);
  if (place && navigation?.type === 'reload' && !placeHere()) rewrite({ place });
  if (place) writeStored('sessionStorage', LEFT_PLACE, '');
  addEventListener(
    'pagehide',
    ({ persisted }) => persisted || writeStored('sessionStorage', LEFT_PLACE, placeHere() ?? ''),
  );
}

/** The link that has brought the tab to this place. There is none if the tab's own text, which may be newer, belongs here. */
export function linkHere(hasOwnText: boolean): string | undefined {
  const isOwn =
    hasOwnText && placeHere() !== undefined && placeHere() === readStored('sessionStorage', OWN_PLACE);
  return location.href.includes('#') && !isOwn ? location.hash : undefined;
}

export function setFragment(fragment: string | undefined): void {
  const address = location.href.split('#')[0]! + (fragment ? `#${fragment}` : '');
  if (address !== location.href) rewrite(history.state, address);
}
