import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const SITE = fileURLToPath(new URL('../../../dist/site/', import.meta.url));
/** Not the root, so that an absolute address anywhere in the site fails. */
const PATH = '/some/folder/';
export const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Shows the scope's module to the probe, if there is one. The page gets the same module. */
const SHOW_SCOPE = '\n;import(import.meta.url).then((module) => globalThis.probe?.watchScope(module));';

export type Files = Map<string, Buffer>;

export function builtSite(): Files {
  const entries = readdirSync(SITE, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = entries.map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [relative(SITE, path).replaceAll(sep, '/'), readFileSync(path)]));
}

/** Serves the built site on loopback with the headers of `scripts/nginx.conf` and no others, and a worklet that watches it. */
export async function serveSite(
  worklet = new URL('recorder.js', import.meta.url),
): Promise<{ url: string; close: () => void }> {
  const files = builtSite().set(basename(worklet.pathname), readFileSync(worklet));
  for (const [name, body] of files)
    if (name.startsWith('assets/scope-')) files.set(name, Buffer.from(body.toString() + SHOW_SCOPE));

  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url!, 'http://localhost');
    const name = pathname.replace(/\/$/, '/index.html').slice(PATH.length);
    if (!pathname.startsWith(PATH) || !files.has(name)) return void response.writeHead(404).end();
    response
      .setHeader('content-type', TYPES[extname(name)] ?? 'application/octet-stream')
      .setHeader('cache-control', name.startsWith('assets/') ? 'max-age=31536000, immutable' : 'no-cache')
      .end(files.get(name));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`,
    close: () => server.close().closeAllConnections(),
  };
}
