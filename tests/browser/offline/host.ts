import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { builtSite, type Files, TYPES } from '../page/site';

/** The site as a later build would make it: every script and stylesheet has another name. */
export function nextRelease(site: Files): Files {
  const hashes = [...site.keys()].flatMap(
    (name) => /^assets\/.*(-[\w-]{8})\.(js|css)$/.exec(name)?.[1] ?? [],
  );
  const changing = new RegExp(`${hashes.join('|')}|(?<=\\bid:.)[0-9a-f]{16}`, 'g');
  const rename = (text: string): string => text.replace(changing, '$&2');
  return new Map(
    [...site].map(([name, body]) => [
      rename(name),
      extname(name) in TYPES ? Buffer.from(rename(body.toString())) : body,
    ]),
  );
}

/** A static host that serves the last upload, both at its root and under a path, and answers for any missing file with its front page. */
export class Host {
  files = builtSite();
  url = '';
  private readonly server = createServer((request, response) => {
    const asked = request.url!.split('?')[0].replace(/^\/(some\/folder\/)?/, '');
    const name = this.files.has(asked) ? asked : 'index.html';
    const type = TYPES[extname(name)] ?? 'application/octet-stream';
    response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).end(this.files.get(name));
  });

  async start(): Promise<void> {
    await new Promise<void>((resolve) => this.server.listen(0, '127.0.0.1', resolve));
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/some/folder/`;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }
}
