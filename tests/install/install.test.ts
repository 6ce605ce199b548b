// The package as a user gets it: installed in a project of its own, outside the checkout.
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { decode } from 'fast-png';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startServer } from '../cli/server';

const CHECKOUT = resolve('.');
const INSTALLING = 600_000;
const folder = fs.mkdtempSync(join(tmpdir(), 'bowditch-install-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

/** Without the checkout's own tools, which `npm run` has put on the path. */
const env = {
  ...process.env,
  NODE_ENV: undefined,
  PATH: process.env.PATH!.replace(/[^:;]*node_modules.\.bin[:;]/g, ''),
};

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd, env })).stdout.trim();
}
const npm = (cwd: string, ...args: string[]) =>
  run(cwd, process.execPath, process.env.npm_execpath!, ...args);

async function packed(): Promise<string> {
  await npm(CHECKOUT, 'pack', '--pack-destination', folder);
  return join(
    folder,
    fs.readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
  );
}

/** A copy of the source that came without its history is given a commit, outside it. */
async function gitUrl(): Promise<string> {
  const repository = fs.existsSync('.git') ? CHECKOUT : join(folder, 'repository');
  if (repository !== CHECKOUT) {
    await run(folder, 'git', 'init', repository);
    await run(repository, 'git', `--work-tree=${CHECKOUT}`, 'add', '--all');
    await run(
      repository,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@localhost',
      'commit',
      '-qm',
      'All',
    );
  }
  return `git+${pathToFileURL(repository).href}#${await run(repository, 'git', 'rev-parse', 'HEAD')}`;
}

describe.concurrent.each([
  ['npm pack', packed],
  ['a git URL', gitUrl],
])('installed from %s', (_, source) => {
  const project = fs.mkdtempSync(join(folder, 'project-'));
  const bowditch = (...args: string[]) => npm(project, 'exec', '--no', '--', 'bowditch', ...args);

  beforeAll(async () => {
    fs.writeFileSync(join(project, 'package.json'), '{ "private": true }');
    await npm(project, 'install', '--no-audit', '--no-fund', '--prefer-offline', await source());
    fs.writeFileSync(join(project, 'ring.xy'), 'circle(100) * 0.5');
  }, INSTALLING);

  test('it renders', async () => {
    await bowditch('render', 'ring.xy', '-o', 'ring.wav', '--seconds', '0.1');
    const wav = fs.readFileSync(join(project, 'ring.wav'));
    const data = wav.subarray(wav.indexOf('data') + 8);
    expect(data.length).toBe(4800 * 8);
    for (let at = 0; at < data.length; at += 8)
      expect(Math.hypot(data.readFloatLE(at), data.readFloatLE(at + 4))).toBeCloseTo(0.5, 5);
  });

  test('it draws a PNG with the browser on this machine, and brings no Playwright', async () => {
    const { packages } = JSON.parse(fs.readFileSync(join(project, 'package-lock.json'), 'utf8'));
    expect(Object.keys(packages)).toContain('node_modules/bowditch');
    expect(Object.keys(packages).filter((path) => path.includes('playwright'))).toEqual([]);

    await bowditch('render', 'ring.xy', '-o', 'ring.png', '--size', '128');
    const { width, height, channels, data } = decode(fs.readFileSync(join(project, 'ring.png')));
    const greens = Array.from({ length: 64 }, (_, i) => data[(64 * 128 + 64 + i) * channels + 1]);
    expect([width, height]).toEqual([128, 128]);
    expect(greens.indexOf(Math.max(...greens)) / 64).toBeCloseTo(0.5, 1);
  });

  test('it serves the whole site', async ({ onTestFinished }) => {
    const home = join(project, 'node_modules/bowditch');
    const server = await startServer([join(project, 'ring.xy')], { command: join(home, 'dist/lib/cli.js') });
    onTestFinished(server.stop);
    const page = await (await fetch(server.url)).text();
    expect(page).toContain('ring.xy');
    const parts = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, address]) => address);
    expect(parts).toContainEqual(expect.stringMatching(/\.js$/));
    for (const address of [...parts, 'embed.html', 'bowditch-scope.js'])
      expect((await fetch(new URL(address, server.url), { method: 'HEAD' })).status, address).toBe(200);
  });

  test('it can be imported, with its types', async () => {
    const program = `import { compile, createEngine } from 'bowditch'; import 'bowditch/scope';
      const engine = createEngine({ sampleRate: 48000 });
      engine.load(await compile('0.25'));
      console.log(engine.render(9).x[8]);`;
    expect(await run(project, process.execPath, '--input-type=module', '-e', program)).toBe('0.25');

    fs.copyFileSync('tests/consumer.mts', join(project, 'consumer.mts'));
    const options = '--noEmit --strict --target es2023 --module nodenext consumer.mts'.split(' ');
    expect(await run(project, process.execPath, resolve('node_modules/typescript/bin/tsc'), ...options)).toBe(
      '',
    );
  });
});
