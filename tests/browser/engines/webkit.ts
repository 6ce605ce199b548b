// Playwright drives only its own patched WebKit. This drives the system's WebKitGTK, by the WebDriver protocol.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from '@playwright/test';
import { freePort } from '../../ports';
import { type Driver, WINDOW } from './tab';

const DRIVER = '/usr/bin/WebKitWebDriver';
const XVFB = '/usr/bin/Xvfb';
/** The key under which the protocol gives an element. */
const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

function findBrowser(): string | undefined {
  if (!existsSync(DRIVER) || !existsSync(XVFB)) return undefined;
  return readdirSync('/usr/lib')
    .map((folder) => join('/usr/lib', folder, 'webkit2gtk-4.1/MiniBrowser'))
    .find(existsSync);
}

/** The path of WebKitGTK's browser, if it is installed with its driver. */
export const webkit = findBrowser();
export const NO_WEBKIT =
  'WebKit is not installed, so its tests are skipped. docs/architecture.md names its packages.';

/** Ends a process and all that it started. */
async function end(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  process.kill(-child.pid!);
  await once(child, 'exit');
}

/** The protocol has no console, so this listens from when a page has loaded. */
function listenForErrors(): void {
  const uncaught = (globalThis.uncaught ??= []);
  addEventListener('error', ({ message }) => uncaught.push(message));
  addEventListener('unhandledrejection', ({ reason }) => uncaught.push(String(reason)));
  addEventListener('securitypolicyviolation', ({ violatedDirective }) => uncaught.push(violatedDirective));
}

/** Starts WebKit on a display of its own, with nothing stored. */
export async function openWebKit(flags: string[] = []): Promise<Driver> {
  if (!webkit) throw new Error('WebKit is not installed.');
  const home = mkdtempSync(join(tmpdir(), 'bowditch-webkit-'));
  const display = spawn(XVFB, ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1400x1000x24'], {
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(createInterface(display.stdout), 'line');
  const port = await freePort();
  const server = spawn(DRIVER, [`--port=${port}`], {
    detached: true,
    stdio: 'ignore',
    env: {
      PATH: process.env.PATH,
      HOME: home,
      XDG_RUNTIME_DIR: home,
      DISPLAY: `:${number}`,
      NO_AT_BRIDGE: '1',
    },
  });

  const request = async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${value.error}. ${value.message}`);
    return value;
  };
  let session = '';
  const post = (path: string, body: object = {}) => request('POST', session + path, body);
  const close = async (): Promise<void> => {
    for (const child of [server, display]) await end(child);
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  const keys = (actions: object[]) => post('/actions', { actions: [{ type: 'key', id: 'keys', actions }] });
  const stroke = (value: string) => [
    { type: 'keyDown', value },
    { type: 'keyUp', value },
  ];
  const run = async (expression: string) => {
    const script = `return (async () => JSON.stringify([await (${expression})]))()`;
    return JSON.parse(await post('/execute/sync', { script, args: [] }))[0];
  };

  try {
    await expect(() => request('GET', '/status')).toPass({ timeout: 20_000 });
    const options = { binary: webkit, args: ['--automation', ...flags] };
    const capabilities = {
      alwaysMatch: { 'webkitgtk:browserOptions': options, timeouts: { script: 300_000 } },
    };
    session = `/session/${(await post('/session', { capabilities })).sessionId}`;
    await post('/window/rect', WINDOW);
  } catch (error) {
    await close();
    throw error;
  }

  const errors: string[] = [];
  const gatherErrors = async () => (
    errors.push(...(await run('globalThis.uncaught?.splice(0) ?? []'))),
    errors
  );
  const navigate = async (path: string, body?: object) => {
    await gatherErrors();
    await post(path, body);
    await run(`(${listenForErrors})()`);
  };

  return {
    close,
    run,
    errors: gatherErrors,
    goto: (url) => navigate('/url', { url }),
    reload: () => navigate('/refresh'),
    press(path) {
      const [first, ...rest] = path.map(([x, y]) => ({
        type: 'pointerMove',
        x: Math.round(x),
        y: Math.round(y),
      }));
      const actions = [first, { type: 'pointerDown', button: 0 }, ...rest, { type: 'pointerUp', button: 0 }];
      return post('/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    },
    type: (text) => keys([...text].flatMap(stroke)),
    async chooseFile(selector, path) {
      const field = await post('/element', { using: 'css selector', value: selector });
      await post(`/element/${field[ELEMENT]}/value`, { text: path });
    },
    screenshot: async () => Buffer.from(await request('GET', `${session}/screenshot`), 'base64'),
  };
}
