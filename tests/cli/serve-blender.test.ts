import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { binaryLine, jsonLine, landingOn } from '../formats/gpla/samples';
import { type BlenderServer, serveBlender, standIn } from './blender';
import { bowditch } from './bowditch';
import { startServer } from './server';

/** One line from the centre to (x, 0), by which a frame is known. */
const frameAt = (x: number) =>
  landingOn([
    [
      [0, 0],
      [x, 0],
    ],
  ]);

const socketOf = (url: string, options: object = { origin: new URL(url).origin }) =>
  new WebSocket(`${url}blender-frames`, options);

/** What a page does. It keeps the `x` of each frame that it is sent, and unless it is slow asks for the next. */
async function openPage({ url }: BlenderServer, { slow = false } = {}) {
  const socket = socketOf(url);
  const page = { frames: [] as number[], state: undefined, ask: () => socket.send('') };
  socket.on('error', () => undefined);
  socket.on('message', (data: Buffer, isBinary) => {
    if (!isBinary) return void (page.state = JSON.parse(data.toString()));
    page.frames.push(data.readDoubleLE(24));
    if (!slow) page.ask();
  });
  await once(socket, 'open');
  page.ask();
  await expect.poll(() => page.state).toBeDefined();
  return page;
}

describe('serve --blender', () => {
  let server: BlenderServer;
  beforeEach(async () => void (server = await serveBlender()));
  afterEach(() => server.stop());

  test('passes on both kinds of message, in any pieces, and keeps the last for a later page', async () => {
    const [page, blender] = [await openPage(server), await standIn(server)];
    await expect.poll(() => page.state).toEqual({ port: server.blenderPort, connected: true });
    blender.setNoDelay().write(jsonLine(frameAt(0.25)).replace('\n', '\r\n'));
    await expect.poll(() => page.frames).toEqual([0.25]);
    for (const piece of binaryLine(frameAt(0.5)).match(/[^]{1,50}/g))
      await new Promise((written) => blender.write(piece, written));
    blender.write('CLOSE\n');
    await expect.poll(() => page.state.connected).toBe(false);
    await expect.poll(() => page.frames).toEqual([0.25, 0.5]);
    const later = await openPage(server);
    await expect.poll(() => later.frames).toEqual([0.5]);
  });

  test('owes a slow page only the latest frame', async () => {
    const [slow, quick] = [await openPage(server, { slow: true }), await openPage(server)];
    const blender = await standIn(server);
    for (const x of [0.125, 0.25, 0.5, 0.75]) {
      blender.write(binaryLine(frameAt(x)));
      await expect.poll(() => quick.frames.at(-1)).toBe(x);
    }
    slow.ask();
    await expect.poll(() => slow.frames).toEqual([0.125, 0.75]);
  });

  test('drops bad messages with one note, and goes on', async () => {
    const [page, blender] = [await openPage(server), await standIn(server)];
    const cutShort = binaryLine(frameAt(1)).slice(0, 200);
    blender.write(`rubbish\n{"objects": 3}\n\0\xff\n${cutShort}\n`.repeat(100));
    await expect.poll(() => page.state.fault).toBe('This GPLA is cut short in frame 1.');
    const padded = (x: number, bytes: number) => `${jsonLine(frameAt(x)).trim().padEnd(bytes)}\n`;
    blender.write(padded(0.25, 10 * 2 ** 20 + 1));
    await expect.poll(() => page.state.fault).toBe('It is over 10 MiB, which is the limit.');
    blender.write(padded(0.5, 10 * 2 ** 20));
    await expect.poll(() => page.frames).toEqual([0.5]);
    expect(page.state).toEqual({ port: server.blenderPort, connected: true });
    expect(server.output().match(/.*dropped.*/g)).toEqual([
      'A message from Blender was dropped. This is not GPLA, in base64 or in JSON.',
    ]);
  });

  test('forgets half a message from a Blender that has died', async () => {
    const [page, first] = [await openPage(server), await standIn(server)];
    await new Promise((written) => first.write(binaryLine(frameAt(1)).slice(0, 99), written));
    first.resetAndDestroy();
    (await standIn(server)).write(binaryLine(frameAt(0.5)));
    await expect.poll(() => page.frames).toEqual([0.5]);
  });

  test.each([
    ['HTTP', 'POST / HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n'],
    ['TLS', '\x16\x03\x01\x02\x00\x01'],
    ['STUN', '\x00\x03\x00\x08\x21\x12\xa4\x42'],
    ['STUN after a length', '\x00\x60\x00\x01\x00\x4c\x21\x12\xa4\x42'],
  ])('hangs up on %s, and draws nothing from it', async (_, opening) => {
    const browser = await standIn(server);
    browser.write(`${opening}\n${jsonLine(frameAt(1))}`, 'latin1');
    await new Promise((closed) => browser.on('close', closed));
    const page = await openPage(server);
    (await standIn(server)).write(jsonLine(frameAt(0.5)));
    await expect.poll(() => page.frames).toEqual([0.5]);
  });

  test.each([
    ['another site', { origin: 'http://example.test' }],
    ['another port', { origin: 'http://127.0.0.1:1' }],
    ['no origin', {}],
    ['a name that points here', { origin: 'http://example.test', headers: { host: 'example.test' } }],
  ])('gives no frames to %s', async (_, options) => {
    const [error] = await once(socketOf(server.url, options), 'error');
    expect(error.message).toContain('403');
  });

  test('says where the add-on is, and serves it', async () => {
    const addOn = readFileSync(/Its add-on is (.*)/.exec(server.output())[1], 'utf8');
    expect(addOn).toContain('bl_info');
    expect(await (await fetch(`${server.url}bowditch.py`)).text()).toBe(addOn);
  });

  test('ends with a clear error if either port is in use', () => {
    expect(bowditch(['serve', '--port', '0', '--blender', String(server.blenderPort)])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(
        `Port ${server.blenderPort} is in use, perhaps by osci-render or another bowditch serve. Choose another with --blender`,
      ),
    });
    expect(bowditch(['serve', '--port', String(server.port), '--blender', '0'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Choose another with --port'),
    });
  });
});

test('what follows --blender is the patch, unless it is a number', () => {
  expect(bowditch(['serve', '--blender', 'missing.xy']).stderr).toContain(
    'missing.xy: Cannot read this file',
  );
  expect(bowditch(['serve', '--blender', '70000']).stderr).toContain('from 0 to 65535');
  expect(bowditch(['serve', 'a.xy', '--blender', 'b']).stderr).toContain('"b" is not one');
});

test('without the flag, there is nothing for Blender', async () => {
  const server = await startServer([]);
  try {
    expect(server.output()).not.toContain('Blender');
    expect(await (await fetch(server.url)).text()).not.toContain('bowditch-blender');
    const [error] = await once(socketOf(server.url), 'error');
    expect(error.message).toContain('404');
  } finally {
    await server.stop();
  }
});
