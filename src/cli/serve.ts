import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { BLENDER_SOCKET } from '../link/served-blender';
import { SERVED_EVENTS, SERVED_FILES, SERVED_META, type ServedFile } from '../link/served-file';
import { check } from './check';
import { protectOriginals } from './originals';
import { print } from './output';
import { EXIT, Failure, printable, reportFailure } from './report';
import { BlenderBridge } from './serve-blender';
import { FollowedFile } from './serve-file';
import { ADD_ON, type Asset, loadSite, PAGE, type Site, withBlender } from './serve-site';

/** A browser keeps a library for each port, so the port is not left to chance. */
const PORT = 4400;
/** Where osci-render's add-on looks, and so ours too. */
const BLENDER_PORT = 51_677;
const LOOPBACK = '127.0.0.1';

function listen(server: Server, port: number, flag: '--port' | '--blender'): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause =
        code === 'EADDRINUSE'
          ? `is in use, perhaps by ${flag === '--blender' ? 'osci-render or ' : ''}another bowditch serve`
          : `cannot be used: ${code === 'EACCES' ? 'permission denied' : message}`;
      const advice = `Choose another with ${flag}, or any that is free with ${flag} 0.`;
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

export interface ServeOptions {
  readonly port?: number | undefined;
  /** The port for Blender, or `true` for the usual one. */
  readonly blender?: number | true | undefined;
}

/** Until the site's own port is open, this one does not keep the process alive. */
async function openBridge(port: number | true): Promise<BlenderBridge> {
  const bridge = new BlenderBridge();
  bridge.port = await listen(bridge.server.unref(), port === true ? BLENDER_PORT : port, '--blender');
  return bridge;
}

/** Resolves once it is listening, and serves until the process is ended. */
export async function serve(path: string | undefined, { port = PORT, blender }: ServeOptions): Promise<void> {
  if (path === '-') throw new Failure(EXIT.wrongCall, 'Standard input cannot be followed. Give a file.');
  const file = path === undefined ? undefined : await FollowedFile.open(path);
  if (file) await protectOriginals('-', file.path, file.source);
  const site = blender === undefined ? await loadSite() : await withBlender(await loadSite());
  const bridge = blender === undefined ? undefined : await openBridge(blender);
  const server = createServer((request, response) => answer(request, response, site, file));
  if (bridge) server.on('upgrade', (request, socket, head) => upgrade(request, socket, head, bridge));
  const address = `http://${LOOPBACK}:${await listen(server, port, '--port')}/`;
  const waiting = bridge ? `Blender can connect to port ${bridge.port}. Its add-on is ${ADD_ON}\n` : '';
  const following = file ? `Following ${file.path}. ` : '';
  await print(printable(`Bowditch is at ${address}\n${waiting}${following}Ctrl+C stops it.\n`)).catch(stop);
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

/** A browser lets a page of any site open a WebSocket, and only says which site that is. */
function upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, bridge: BlenderBridge): void {
  const { host = '', origin } = request.headers;
  const isOwn = OWN_HOST.test(host) && origin === `http://${host}`;
  if (isOwn && request.url === `/${BLENDER_SOCKET}`) {
    bridge.addPage(request, socket, head);
  } else {
    socket.on('error', () => undefined);
    socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy());
  }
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
