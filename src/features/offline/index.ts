import type { ReadonlySignal } from '@preact/signals';
import { OFFLINE_META, WORKER_FILE } from '../../link/release';

/** Milliseconds after the first picture, in which the editor has the connection to itself. */
const HEAD_START = 2000;
/** Milliseconds between looks for an update. The browser also looks whenever a page is opened. */
const HOUR = 3_600_000;

/** Keeps the site for use offline, beginning once it has `drawn`, and says when there is a new release. `site` is its folder. */
export function keepOffline(drawn: ReadonlySignal<boolean>, site = ''): void {
  const workers = serviceWorkers();
  if (!workers || !document.querySelector(`meta[name="${OFFLINE_META}"]`)) return;
  // The first worker to take a page over has the release that the page already is.
  let controlled = workers.controller !== null;
  workers.addEventListener('controllerchange', () => {
    if (controlled) void import('./update-notice').then(({ announceUpdate }) => announceUpdate());
    controlled = true;
  });
  drawn.subscribe((yes) => yes && setTimeout(keepUpToDate, HEAD_START, workers, site));
}

/** There are none without HTTPS, and where storage is blocked even naming them may throw. */
function serviceWorkers(): ServiceWorkerContainer | undefined {
  try {
    return navigator.serviceWorker;
  } catch {
    return undefined;
  }
}

function keepUpToDate(workers: ServiceWorkerContainer, site: string): void {
  // With no network, or no room, the site goes on as it is.
  const look = (): void =>
    void workers
      .register(site + WORKER_FILE)
      .then((registration) => registration.update())
      .catch(() => undefined);
  look();
  setInterval(look, HOUR);
  addEventListener('online', look);
  workers.controller?.postMessage([...document.scripts].findLast(({ type }) => type === 'module')?.src);
}
