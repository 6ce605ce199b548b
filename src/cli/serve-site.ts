import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { OFFLINE_META, WORKER_FILE } from '../link/release';
import { BLENDER_ADD_ON, BLENDER_META } from '../link/served-blender';
import { EXIT, Failure, fileFailure } from './report';

export interface Asset {
  readonly type: string;
  readonly body: Buffer;
}

/** By the path of the address. A request can only pick from this, so it never names anything on the disk. */
export type Site = ReadonlyMap<string, Asset>;

const SITE = '../site/';
export const PAGE = '/index.html';
/** From dist/lib, where this runs, to the package's own folder. */
const PACKAGE = '../../';
export const ADD_ON = join(fileURLToPath(new URL(PACKAGE, import.meta.url)), 'blender', BLENDER_ADD_ON);

const TYPES: Partial<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
  '.woff2': 'font/woff2',
};

/** Takes the place of any worker that a static copy of the site, once served on this port, has left in a browser. */
const RETIRING_WORKER = `oninstall = () => skipWaiting();
onactivate = (event) => event.waitUntil(registration.unregister());
`;

/** A page that was kept for use offline would have an old version of the followed file in it. */
function neverOffline(site: Map<string, Asset>): Site {
  for (const [address, { type, body }] of site) {
    if (!address.endsWith('.html')) continue;
    const page = body.toString().replace(`<meta name="${OFFLINE_META}">`, '');
    site.set(address, { type, body: Buffer.from(page) });
  }
  return site.set(`/${WORKER_FILE}`, { type: TYPES['.js']!, body: Buffer.from(RETIRING_WORKER) });
}

async function* assetsIn(folder: string, address: string): AsyncGenerator<[string, Asset]> {
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      yield* assetsIn(path, `${address}${entry.name}/`);
    } else if (entry.isFile()) {
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      yield [encodeURI(address + entry.name), { type, body: await readFile(path) }];
    }
  }
}

/** The usual folder is beside dist/lib, where this runs. */
export async function loadSite(folder = fileURLToPath(new URL(SITE, import.meta.url))): Promise<Site> {
  const site = new Map<string, Asset>();
  for await (const [address, asset] of assetsIn(folder, '/')) site.set(address, asset);
  if (site.has(PAGE)) return neverOffline(site);
  throw new Failure(EXIT.badInput, `${folder}: The playground is not here. Make it with npm run build.`);
}

/** The site with the add-on in it, and a page that knows to listen for Blender. */
export async function withBlender(site: Site): Promise<Site> {
  const { type, body } = site.get(PAGE)!;
  const page = body.toString().replace('</head>', (end) => `<meta name="${BLENDER_META}">${end}`);
  const addOn = await readFile(ADD_ON).catch((error: unknown) => {
    throw fileFailure(ADD_ON, 'read', error);
  });
  return new Map(site)
    .set(PAGE, { type, body: Buffer.from(page) })
    .set(`/${BLENDER_ADD_ON}`, { type: TYPES['.txt']!, body: addOn });
}
