import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname } from 'node:path';

const ROOT = new URL('../../../dist/site/', import.meta.url);
/** Not the root, so that an absolute address anywhere in the site fails. */
const PATH = '/some/folder/';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Shows the scope's module to the probe, if there is one. The page gets the same module. */
const SHOW_SCOPE = '\n;import(import.meta.url).then((module) => globalThis.probe?.watchScope(module));';

async function read(name: string, worklet: URL): Promise<Buffer | string> {
  if (name === basename(worklet.pathname)) return readFile(worklet);
  const file = await readFile(new URL(`./${name}`, ROOT));
  return name.startsWith('assets/scope-') ? file.toString() + SHOW_SCOPE : file;
}

/** Serves the built site on loopback as a plain static host would, with no special headers, and a worklet that watches it. */
export async function serveSite(
  worklet = new URL('recorder.js', import.meta.url),
): Promise<{ url: string; close: () => void }> {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url!, 'http://localhost');
    if (!pathname.startsWith(PATH)) return void response.writeHead(404).end();
    const name = pathname.replace(/\/$/, '/index.html').slice(PATH.length);
    read(name, worklet).then(
      (body) =>
        response.setHeader('content-type', TYPES[extname(name)] ?? 'application/octet-stream').end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`,
    close: () => server.close().closeAllConnections(),
  };
}
