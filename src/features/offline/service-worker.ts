import type { Release } from '../../link/release';

/** A file here has a hash of its contents in its name, so any release's copy of it will do. */
const HASHED = 'assets/';

/** The cached releases of one site, with one cache for each. An origin may hold several sites. */
class Releases {
  private readonly prefix: string;
  private readonly cacheName: string;

  /** `site` is the address of the site's folder. */
  constructor(
    private readonly site: string,
    private readonly current: Release,
  ) {
    this.prefix = `bowditch ${site} `;
    this.cacheName = this.prefix + current.id;
  }

  /** Rejects unless every file of the current release is cached. The next attempt reuses the files that were. */
  async download(): Promise<void> {
    const cache = await caches.open(this.cacheName);
    const keep = async (file: string): Promise<void> =>
      cache.put(this.site + file, (await this.earlierCopy(file)) ?? (await this.fetchWhole(file)));
    await Promise.all(this.current.files.map(keep));
  }

  /** The file that an address means, if it may be one of the site's. Many hosts leave `.html` off. */
  fileAt(address: string): string | undefined {
    const [path = ''] = address.split(/[?#]/);
    if (!path.startsWith(this.site)) return undefined;
    const name = path.slice(this.site.length);
    if (name.startsWith(HASHED)) return name;
    return [name, `${name}index.html`, `${name}.html`].find((file) => this.current.files.includes(file));
  }

  /** A tab that was opened before an update asks for files that only its own release has. */
  async find(file: string): Promise<Response | undefined> {
    return (await caches.match(this.site + file, { cacheName: this.cacheName })) ?? this.earlierCopy(file);
  }

  /** Caches are listed oldest first. One that comes after the current cache is an update that is being installed, and is kept. */
  async forgetEarlier(): Promise<void> {
    const names = (await caches.keys()).filter((name) => name.startsWith(this.prefix));
    const earlier = names.slice(0, Math.max(0, names.indexOf(this.cacheName)));
    await Promise.all(earlier.map((name) => caches.delete(name)));
  }

  private async earlierCopy(file: string): Promise<Response | undefined> {
    return file.startsWith(HASHED) ? caches.match(this.site + file) : undefined;
  }

  /** A host that is part-way through an upload must not leave the visitor with parts of two releases. */
  private async fetchWhole(file: string): Promise<Response> {
    const cache = file.startsWith(HASHED) ? 'default' : 'no-cache';
    const response = await fetch(this.site + file, { cache, priority: 'low' });
    const body = await response.blob();
    // Some hosts answer for a missing file with their front page.
    const found = response.ok && body.type.startsWith('text/html') === file.endsWith('.html');
    const script = this.current.scripts[file];
    if (!found || (script && !(await body.text()).includes(script))) {
      // The browser may keep the wrong answer for as long as it would the right one.
      if (cache === 'default') await fetch(this.site + file, { cache: 'reload' });
      throw new Error(`The host does not have this release's ${file}.`);
    }
    // Browsers refuse to show a redirected response as a page, so this makes a new response.
    return new Response(body, { headers: response.headers });
  }
}

// The worker's globals are declared here, because as ambient types they would clash with the DOM's.
interface ExtendableEvent {
  waitUntil(work: Promise<unknown>): void;
}
interface Events {
  install: ExtendableEvent;
  activate: ExtendableEvent;
  fetch: { readonly request: Request; respondWith(response: Promise<Response>): void };
  message: ExtendableEvent & { readonly data: unknown };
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

// Each tab sends the address of its script. Once the only open tab has this release, the earlier ones can be deleted.
addEventListener('message', (event) => {
  if (!Object.values(release.scripts).some((script) => site + script === event.data)) return;
  event.waitUntil(
    clients.matchAll({ includeUncontrolled: true }).then(async (tabs) => {
      if (tabs.filter(({ url }) => releases.fileAt(url)).length === 1) await releases.forgetEarlier();
    }),
  );
});
