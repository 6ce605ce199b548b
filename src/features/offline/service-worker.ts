import type { Release } from '../../link/release';
import { Releases } from './releases';

// The worker's globals are declared here, because as ambient types they would clash with the DOM's.
interface Lasting {
  waitUntil(work: Promise<unknown>): void;
}
interface Events {
  install: Lasting;
  activate: Lasting;
  fetch: { readonly request: Request; respondWith(response: Promise<Response>): void };
  message: Lasting & { readonly data: unknown };
}
declare function addEventListener<Type extends keyof Events>(
  type: Type,
  listener: (event: Events[Type]) => void,
): void;
declare function skipWaiting(): Promise<void>;
declare const registration: { readonly scope: string };
declare const clients: {
  claim(): Promise<void>;
  matchAll(options: { includeUncontrolled: boolean }): Promise<{ readonly url: string }[]>;
};
/** Filled in by the build. */
declare const RELEASE: Release;

const site = registration.scope;
const release = RELEASE;
const releases = new Releases(site, release);

// Taking over at once disturbs no open tab: none is reloaded, and each still gets its own release's files.
addEventListener('install', (event) => event.waitUntil(releases.download().then(() => skipWaiting())));
addEventListener('activate', (event) => event.waitUntil(clients.claim()));

addEventListener('fetch', (event) => {
  const { request } = event;
  const file = request.method === 'GET' ? releases.fileAt(request.url) : undefined;
  if (file === undefined) return;
  const kept = releases.find(file).catch(() => undefined);
  event.respondWith(kept.then((response) => response ?? fetch(request)));
});

// Each tab sends the address of its script. When the only tab is of this release, nobody needs an earlier one.
addEventListener('message', (event) => {
  if (!Object.values(release.scripts).some((script) => site + script === event.data)) return;
  event.waitUntil(
    clients.matchAll({ includeUncontrolled: true }).then(async (tabs) => {
      if (tabs.filter(({ url }) => releases.fileAt(url)).length === 1) await releases.forgetEarlier();
    }),
  );
});
