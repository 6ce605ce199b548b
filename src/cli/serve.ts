import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SERVED_EVENTS, SERVED_FILES, SERVED_META, type ServedFile } from '../link/served-file';
import { check } from './check';
import { protectOriginals } from './originals';
import { print } from './output';
import { EXIT, Failure, printable, reportFailure } from './report';
import { FollowedFile } from './serve-file';
import { type Asset, loadSite, PAGE, type Site } from './serve-site';

/** A browser keeps a library for each port, so the port is not left to chance. */
const PORT = 4400;
const LOOPBACK = '127.0.0.1';

function listen(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause =
        code === 'EADDRINUSE'
          ? 'is in use, perhaps by another bowditch serve'
          : `cannot be used: ${code === 'EACCES' ? 'permission denied' : message}`;
      const advice = 'Choose another with --port, or any that is free with --port 0.';
      reject(new Failure(EXIT.wrongCall, `Port ${port} ${cause}. ${advice}`));
    });
    server.listen(port, LOOPBACK, () => resolve((server.address() as AddressInfo).port));
  });
}

function stop(error: unknown): never {
  reportFailure(error);
  process.exit();
}

function report({ path, source, state: { fault } }: FollowedFile): void {
  if (fault === undefined) check(source, {}).catch(stop);
  else console.error(printable(`${path}: ${fault}`));
}

/** Resolves once it is listening, and serves until the process is ended. */
export async function serve(path: string | undefined, { port = PORT }: { port?: number }): Promise<void> {
  if (path === '-') throw new Failure(EXIT.wrongCall, 'Standard input cannot be followed. Give a file.');
  const file = path === undefined ? undefined : await FollowedFile.open(path);
  if (file) await protectOriginals('-', file.path, file.source);
  const site = await loadSite();
  const server = createServer((request, response) => answer(request, response, site, file));
  const address = `http://${LOOPBACK}:${await listen(server, port)}/`;
  const following = file ? `Following ${file.path}. ` : '';
  await print(printable(`Bowditch is at ${address}\n${following}Ctrl+C stops it.\n`)).catch(stop);
  if (!file) return;
  report(file);
  // The page hears first: compiling here as well must not hold it up.
  file.listeners.add(() => setImmediate(report, file));
  void file.follow();
}

/** Another site can point a name of its own at 127.0.0.1, but not one of these. A tunnel may change the port. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = new Map([
  ['cache-control', 'no-store'],
  ['x-content-type-options', 'nosniff'],
]);
/** The rest of the content security policy is in the page, where this part would be ignored. */
const PRIVATE = new Map([
  ['content-security-policy', "frame-ancestors 'none'"],
  ['cross-origin-resource-policy', 'same-origin'],
]);
/** These are for other pages to use, and hold nothing of the followed file. */
const EMBEDDABLE = ['/embed.html', '/bowditch-scope.js'];

function send(response: ServerResponse, status: number, { type, body }: Asset): void {
  response.writeHead(status, { 'content-type': type, 'content-length': body.length }).end(body);
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  send(response, status, { type: 'text/plain; charset=utf-8', body: Buffer.from(`${reason}\n`) });
}

/** The page with the file in it, so that the first picture is the file's. */
function withFile({ type, body }: Asset, file: ServedFile): Asset {
  const meta = `<meta name="${SERVED_META}" content="${encodeURIComponent(JSON.stringify(file))}">`;
  return { type, body: Buffer.from(body.toString().replace('</head>', (end) => meta + end)) };
}

function stream(request: IncomingMessage, response: ServerResponse, file: FollowedFile): void {
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  if (request.method === 'HEAD') return void response.end();
  // A page that has stopped reading is owed only the latest version.
  let owed = false;
  const tell = (): void => {
    owed = response.writableNeedDrain;
    if (!owed) response.write(`data: ${JSON.stringify(file.state)}\n\n`);
  };
  file.listeners.add(tell);
  response.on('drain', () => owed && tell()).on('close', () => file.listeners.delete(tell));
  tell();
}

function namedFileAt(address: string, file: FollowedFile | undefined): Asset | undefined {
  const folder = `/${SERVED_FILES}`;
  const body = address.startsWith(folder) ? file?.named.bytesOf(address.slice(folder.length)) : undefined;
  return body && { type: 'application/octet-stream', body: Buffer.from(body) };
}

function answer(
  request: IncomingMessage,
  response: ServerResponse,
  site: Site,
  file: FollowedFile | undefined,
): void {
  const [path = ''] = (request.url ?? '').split('?');
  const address = path.replace(/\/$/, PAGE);
  const asset = site.get(address) ?? namedFileAt(address, file);
  response.setHeaders(HEADERS);
  if (!EMBEDDABLE.includes(address)) response.setHeaders(PRIVATE);
  if (!OWN_HOST.test(request.headers.host ?? '')) {
    refuse(response, 403, 'This server answers only to 127.0.0.1 and localhost.');
  } else if (request.method !== 'GET' && request.method !== 'HEAD') {
    refuse(response.setHeader('allow', 'GET, HEAD'), 405, 'This server answers only GET and HEAD.');
  } else if (file && address === `/${SERVED_EVENTS}`) {
    stream(request, response, file);
  } else if (asset) {
    send(response, 200, file && address === PAGE ? withFile(asset, file.state) : asset);
  } else if (site.has(address + PAGE)) {
    response.writeHead(302, { location: `${address}/` }).end();
  } else {
    refuse(response, 404, 'There is nothing at this address.');
  }
}
