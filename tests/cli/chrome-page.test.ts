import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { callPage } from '../../src/cli/chrome-page';
import { BrowserError } from '../../src/cli/devtools';
import { lightChromium } from '../browser/chromium';

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'bowditch-'));
  vi.stubEnv('TMPDIR', folder).stubEnv('BOWDITCH_CHROME', lightChromium);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

/** Runs the body of an async function in a page that has no content security policy. */
function run(body: string, argument?: unknown, functions = {}): Promise<unknown> {
  const html = Buffer.from(`<script>main = async (argument) => { ${body} }</script>`);
  return callPage(
    { page: 'a.html', entry: 'main', argument, functions },
    new Map([['/a.html', { type: 'text/html', body: html }]]),
  );
}

test.skipIf(!lightChromium)(
  'values cross to the page and back unchanged, and so does a failure',
  async () => {
    const value = {
      numbers: [NaN, -Infinity, 0.1, null, undefined],
      text: 'größe \0',
      // Each is more than one piece, and one of the two is cut inside a character.
      long: ['😀'.repeat(600_000), '😀'.repeat(600_000)],
      bytes: Uint8Array.from({ length: 100_000 }, (_, i) => i).subarray(3),
      arrays: [Float32Array.of(1, 0.1).subarray(1), Uint32Array.of(2 ** 32 - 1)],
    };
    const functions = { echo: (given: unknown) => given, fail: () => Promise.reject(new Error('Full')) };
    expect(
      await run(
        'return [await echo(argument), await fail().catch((error) => error.message)]',
        value,
        functions,
      ),
    ).toStrictEqual([value, 'Error: Full']);
    expect(readdirSync(folder)).toEqual([]);
  },
);

test.skipIf(!lightChromium)(
  'the page gets the site’s files, and cannot reach a server on this machine',
  async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end()).on('connection', () => connections++);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const body = `const fetched = (url) => fetch(url, { mode: 'no-cors' }).then(() => true, () => false);
    await new Promise((resolve) => (new WebSocket('ws://' + argument).onclose = resolve));
    return Promise.all(['a.html', 'b.html', 'http://' + argument].map(fetched))`;
    expect(await run(body, `127.0.0.1:${(server.address() as AddressInfo).port}`)).toEqual([
      true,
      false,
      false,
    ]);
    expect(connections).toBe(0);
  },
);

test.skipIf(!lightChromium || process.platform === 'win32')(
  'a page that runs out of memory ends the call',
  async () => {
    const limited = join(folder, 'chrome');
    writeFileSync(limited, `#!/bin/sh\nexec "${lightChromium}" --js-flags=--max-old-space-size=32 "$@"`, {
      mode: 0o755,
    });
    vi.stubEnv('BOWDITCH_CHROME', limited);
    await expect(
      run('for (const all = []; all.length < 1000; ) all.push(new Array(1e5).fill(0.5))'),
    ).rejects.toThrow(BrowserError);
    expect(readdirSync(folder)).toEqual(['chrome']);
  },
);

test.skipIf(process.platform === 'win32').each([
  ['echo "libnss3.so: cannot open" >&2; exit 127', 'libnss3.so: cannot open'],
  ['echo "[1:FATAL:zygote.cc] No usable sandbox!" >&2; exit 1', 'Its sandbox does not work on this system.'],
  ['exit 3', 'It ended with status 3.'],
])('a browser that runs `%s` is reported, and leaves no profile', async (script, reason) => {
  const program = join(folder, 'chrome');
  writeFileSync(program, `#!/bin/sh\n${script}`, { mode: 0o755 });
  vi.stubEnv('BOWDITCH_CHROME', program);
  await expect(run('')).rejects.toThrow(`${program} could not be started: ${reason}\nInstall Chrome`);
  expect(readdirSync(folder)).toEqual(['chrome']);
});
