import type { ReadonlySignal } from '@preact/signals';
import { OFFLINE_META, WORKER_FILE } from '../../link/release';

/** Caching waits this many milliseconds after the first picture, so that the editor can load first. */
const HEAD_START = 2000;
/** Milliseconds between checks for an update. The browser also checks whenever a page is opened. */
const HOUR = 3_600_000;

/** Caches the site for use offline once `drawn` is true, and announces new releases. `site` is the path to the site's folder. */
export function keepOffline(drawn: ReadonlySignal<boolean>, site = ''): void {
  const workers = serviceWorkers();
  if (!workers || !document.querySelector(`meta[name="${OFFLINE_META}"]`)) return;
  // The first worker to take control of a page has the same release as the page, so it is not an update.
  let controlled = workers.controller !== null;
  workers.addEventListener('controllerchange', () => {
    if (controlled) void import('./update-notice').then(({ announceUpdate }) => announceUpdate());
    controlled = true;
  });
  drawn.subscribe((yes) => yes && setTimeout(keepUpToDate, HEAD_START, workers, site));
}

/** Service workers are missing without HTTPS, and reading the property may throw where storage is blocked. */
function serviceWorkers(): ServiceWorkerContainer | undefined {
  try {
    return navigator.serviceWorker;
  } catch {
    return undefined;
  }
}

function keepUpToDate(workers: ServiceWorkerContainer, site: string): void {
  // With no network or no space, the site goes on without the update.
  const checkForUpdate = (): void =>
    void workers
      .register(site + WORKER_FILE)
      .then((registration) => registration.update())
      .catch(() => undefined);
  checkForUpdate();
  setInterval(checkForUpdate, HOUR);
  addEventListener('online', checkForUpdate);
  workers.controller?.postMessage([...document.scripts].findLast(({ type }) => type === 'module')?.src);
}
