import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, extname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { builtSite } from './browser/page/site';
import { freePort } from './ports';

/** Debian puts it in a folder that is only on root's path. */
const NGINX = ['nginx', '/usr/sbin/nginx'].find((command) => spawnSync(command, ['-v']).status === 0);

/** As registered with IANA. nginx has the older name for JavaScript, which browsers take as well. */
const TYPES: Record<string, RegExp> = {
  '.css': /^text\/css/,
  '.glb': /^model\/gltf-binary$/,
  '.html': /^text\/html; charset=utf-8$/,
  '.js': /^(text|application)\/javascript/,
  '.obj': /^model\/obj$/,
  '.png': /^image\/png$/,
  '.svg': /^image\/svg\+xml$/,
  '.ttf': /^font\/ttf$/,
  '.txt': /^text\/plain; charset=utf-8$/,
  '.wasm': /^application\/wasm$/,
  '.webm': /^video\/webm$/,
  '.webmanifest': /^application\/manifest\+json$/,
  '.woff2': /^font\/woff2$/,
};

let folder: string;
let port: number;
let server: ChildProcess | undefined;

const get = (path: string): Promise<Response> =>
  fetch(`http://127.0.0.1:${port}/${path}`, { redirect: 'manual' });

/** The project's file, with only its port and its folder changed, inside the least that nginx needs around it. */
function configuration(): string {
  const site = readFileSync('scripts/nginx.conf', 'utf8')
    .replace(/listen .*;/, `listen 127.0.0.1:${port};`)
    .replace(/root .*;/, `root "${resolve('dist/site')}";`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path ${use};`,
  );
  return `daemon off; master_process off; pid nginx.pid; events {}
    http { include mime.types; default_type application/octet-stream; access_log off; ${temporary.join(' ')} ${site} }`;
}

beforeAll(async () => {
  if (!NGINX) return;
  [folder, port] = [mkdtempSync(join(tmpdir(), 'bowditch-nginx-')), await freePort()];
  const [, installed] = /--conf-path=(\S+)/.exec(spawnSync(NGINX, ['-V'], { encoding: 'utf8' }).stderr)!;
  copyFileSync(join(dirname(installed), 'mime.types'), join(folder, 'mime.types'));
  writeFileSync(join(folder, 'nginx.conf'), configuration());
  server = spawn(NGINX, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });
  await vi.waitFor(async () => (await get('')).text(), { timeout: 8000 });
});

beforeEach(({ skip }) => skip(!NGINX, 'nginx is not installed. On Debian, install nginx-light.'));

afterAll(async () => {
  if (server?.kill()) await once(server, 'exit');
  if (folder) rmSync(folder, { recursive: true });
});

test.each(['http://localhost:8080/', 'https://example.org/', 'https://example.org:8443/art/bowditch/'])(
  'a browser that knows the site as %s is sent from learn to learn/ there',
  async (site) => {
    const { status, headers } = await get('learn?from=class');
    expect(status).toBe(301);
    expect(new URL(headers.get('location')!, `${site}learn`).href).toBe(`${site}learn/?from=class`);
  },
);

test('a folder gives its index page, and no redirect names a port', async () => {
  expect(await (await get('learn/')).text()).toBe(readFileSync('dist/site/learn/index.html', 'utf8'));
  expect((await get('assets')).headers.get('location')).toBe('/assets/');
});

test('every file of the site has its type, and only those with a hash in the name are cached for good', async () => {
  for (const path of builtSite().keys()) {
    const { status, headers } = await fetch(`http://127.0.0.1:${port}/${path}`, { method: 'HEAD' });
    expect(status, path).toBe(200);
    expect(TYPES, path).toHaveProperty([extname(path)]);
    expect.soft(headers.get('content-type'), path).toMatch(TYPES[extname(path)]);
    expect(headers.get('cache-control'), path).toMatch(
      path.startsWith('assets/') ? /immutable/ : /^no-cache$/,
    );
  }
});

test('a missing file is not cached', async () => {
  const { status, headers } = await get('assets/missing.js');
  expect([status, headers.get('cache-control')]).toEqual([404, null]);
});

test('a script is compressed for a proxy, which is told that the answer varies', async () => {
  const socket = connect(port, '127.0.0.1');
  socket.write('GET /service-worker.js HTTP/1.0\r\nVia: 1.1 proxy\r\nAccept-Encoding: gzip\r\n\r\n');
  const [head] = (await text(socket)).split('\r\n\r\n');
  expect(head.split('\r\n')).toEqual(
    expect.arrayContaining(['Content-Encoding: gzip', 'Vary: Accept-Encoding']),
  );
});
