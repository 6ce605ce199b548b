import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { type IncomingMessage, request, type RequestOptions } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { COMMAND } from './bowditch';
import { type Server, startServer } from './server';

const folder = fs.mkdtempSync(join(tmpdir(), 'bowditch-serve-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));
const PATIENT = { timeout: 20_000 };

function write(name: string, contents: string | Buffer): string {
  fs.writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

async function serve(...args: string[]): Promise<Server> {
  const server = await startServer(args);
  onTestFinished(server.stop);
  return server;
}

async function ask({ port }: Server, options: RequestOptions): Promise<IncomingMessage> {
  const [response] = await once(
    request({ host: '127.0.0.1', port, agent: false, ...options }).end(),
    'response',
  );
  return response;
}

/** Returns a function that gives the latest event. */
async function listen(server: Server): Promise<() => unknown> {
  let latest: unknown;
  createInterface(await ask(server, { path: '/patch-events' }))
    .on('line', (line) => line && (latest = JSON.parse(line.replace('data: ', ''))))
    .on('error', () => undefined);
  return () => latest;
}

test('it follows a file however it is saved, and reports mistakes', async () => {
  const path = write('live.xy', 'circle(1)');
  const server = await serve(path);
  const latest = await listen(server);
  const becomes = (text: string, fault?: string) =>
    expect.poll(latest, PATIENT).toEqual({ name: 'live.xy', text, files: [], fault });
  await becomes('circle(1)');

  write('live.xy', 'circle(2)');
  await becomes('circle(2)');
  fs.renameSync(write('live.tmp', 'circle(3)'), path);
  await becomes('circle(3)');
  fs.rmSync(path);
  await becomes('circle(3)', 'Cannot read this file: no such file or directory.');
  write('live.xy', Buffer.from('\uFEFF// é\r\ncirlce(4)', 'utf16le'));
  await becomes('// é\ncirlce(4)');
  await expect.poll(server.output, PATIENT).toContain(`${path}:2:1: There is no "cirlce".`);
  write('live.xy', '/'.repeat(300_000));
  await becomes('// é\ncirlce(4)', 'This file is too large: a patch may be 256 kB long.');
  write('live.xy', '');
  await becomes('');
});

test.skipIf(process.platform === 'win32')('it follows a symlink, even to another target', async () => {
  const link = join(folder, 'link.xy');
  fs.symlinkSync(write('target.xy', 'circle(1)'), link);
  const latest = await listen(await serve(link));
  fs.renameSync(write('target.tmp', 'circle(2)'), join(folder, 'target.xy'));
  await expect.poll(latest, PATIENT).toEqual({ name: 'link.xy', text: 'circle(2)', files: [] });
  fs.rmSync(link);
  fs.symlinkSync(write('other.xy', 'circle(3)'), link);
  await expect.poll(latest, PATIENT).toEqual({ name: 'link.xy', text: 'circle(3)', files: [] });
});

test('it serves and follows the files that the patch names, and no others', async () => {
  const hash = (bytes: string) => createHash('sha256').update(bytes).digest('hex');
  fs.mkdirSync(join(folder, 'song'));
  write('outside.wav', 'outside');
  write('song/unnamed.wav', 'unnamed');
  write('song/a é.wav', 'first');
  const server = await serve(
    write('song/song.xy', 'audio("a é.wav") + audio("b.wav") + audio("../outside.wav")'),
  );
  const latest = await listen(server);
  const names = (...files: string[][]) => expect.poll(latest, PATIENT).toMatchObject({ files });
  const get = async (bytes: string) => text(await ask(server, { path: `/patch-files/${hash(bytes)}` }));

  await names(['a é.wav', hash('first')]);
  expect(await get('first')).toBe('first');
  write('song/a é.wav', 'second');
  write('song/b.wav', 'late');
  await names(['a é.wav', hash('second')], ['b.wav', hash('late')]);
  for (const bytes of ['first', 'unnamed', 'outside']) expect(await get(bytes)).toContain('There is nothing');
});

test('it answers only GET and HEAD, to its own names, for the site and the patch', async () => {
  const patch = `circle(1) // "><script>$'</script>`;
  const path = write('guarded.xy', patch);
  write('neighbour.xy', 'circle(2)');
  const server = await serve(path);
  const status = async (options: RequestOptions) => (await ask(server, options)).destroy().statusCode;
  expect(server.url).toBe(`http://127.0.0.1:${server.port}/`);

  for (const path of ['/', '/?a=b', '/icon.svg', '/patch-events']) {
    expect(await status({ path, method: 'HEAD' })).toBe(200);
    expect(await status({ path, headers: { host: `localhost:${server.port}` } })).toBe(200);
    for (const host of ['other.test', 'localhost.other.test', `127.0.0.1.other.test:${server.port}`]) {
      expect(await status({ path, headers: { host } }), host).toBe(403);
    }
    for (const method of ['POST', 'PUT', 'DELETE', 'OPTIONS'])
      expect(await status({ path, method })).toBe(405);
  }
  for (const path of ['/neighbour.xy', '/../lib/cli.js', '/%2e%2e/lib/cli.js', '/assets/', '/%', '//']) {
    expect(await status({ path }), path).toBe(404);
  }
  const page = await text(await ask(server, { path: '/' }));
  expect(page).not.toContain('<script>');
  expect(page).toMatch(/Content-Security-Policy.*default-src/);
  expect(fs.readFileSync(path, 'utf8')).toBe(patch);
});

test('with no file, it serves the site as it was built, but never for use offline', async () => {
  const server = await serve();
  const built = fs.readFileSync(new URL('../../dist/site/index.html', import.meta.url), 'utf8');
  expect(await text(await ask(server, { path: '/' }))).toBe(
    built.replace('<meta name="bowditch-offline">', ''),
  );
  const framing = async (path: string) =>
    (await ask(server, { path })).destroy().headers['content-security-policy'];
  expect([await framing('/'), await framing('/embed.html')]).toEqual(["frame-ancestors 'none'", undefined]);
  expect((await ask(server, { path: '/patch-events' })).destroy().statusCode).toBe(404);
});

test('what it cannot do gets a message and a status', async () => {
  const { port } = await serve();
  const cases = [
    [[], 2, `Port ${port} is in use`],
    [['-'], 2, 'Standard input cannot be followed'],
    [[join(folder, 'absent.xy')], 1, 'absent.xy: Cannot read this file: no such file or directory.'],
    [[folder], 1, 'it is a folder'],
    [[write('photo.dat', Buffer.from('444154413961100010000000f7ffffff', 'hex'))], 1, 'This is not text'],
  ] as const;
  for (const [args, status, message] of cases) {
    const run = spawnSync(process.execPath, [COMMAND, 'serve', ...args, '--port', String(port)], {
      encoding: 'utf8',
      ...PATIENT,
    });
    expect(run).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  }
});
