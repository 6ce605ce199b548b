// The memory that ten minutes of video take against one, in the command and on the page. It needs Linux and ffmpeg.
// Each plays for PLAY seconds, and then sweeps through the whole file in as many again. The argument "command" or "page" chooses one.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { check, printTable, rounded } from './measure.js';

const COMMAND = fileURLToPath(new URL('../../dist/lib/cli.js', import.meta.url));
const PLAY = Number(process.env.PLAY ?? 20);
const ALLOWED = 1.2;
const cwd = mkdtempSync(join(tmpdir(), 'bowditch-'));

const ffmpeg = (args) => execFileSync('ffmpeg', ['-v', 'error', ...args.split(' ')], { cwd });
const patchFor = (minutes) =>
  `image("${minutes}.mp4", time: if t < ${PLAY} then t else (t - ${PLAY}) * ${(60 * minutes) / PLAY})`;

function read(path) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Megabytes that a process and all below it hold. A page that several share is divided among them. */
function megabytesUnder(root) {
  const parents = readdirSync('/proc').map((id) => [
    id,
    /PPid:\s*(\d+)/.exec(read(`/proc/${id}/status`))?.[1],
  ]);
  const family = new Set([String(root)]);
  for (const each of family)
    for (const [id, parent] of parents) if (parent === each && /^\d+$/.test(id)) family.add(id);
  const sizes = [...family].map((id) =>
    Number(/^Pss:\s*(\d+)/m.exec(read(`/proc/${id}/smaps_rollup`))?.[1] ?? 0),
  );
  return sizes.reduce((sum, size) => sum + size) / 1024;
}

async function peakUntil(root, done) {
  const work = { isDone: false };
  const ended = done.finally(() => (work.isDone = true));
  let peak = 0;
  while (!work.isDone) {
    peak = Math.max(peak, megabytesUnder(root));
    await sleep(200);
  }
  await ended;
  return peak;
}

async function inCommand(minutes) {
  const args = [COMMAND, 'render', '-e', patchFor(minutes), '-o', 'out.wav', '--seconds', String(2 * PLAY)];
  const child = spawn(process.execPath, args, { cwd, stdio: 'ignore' });
  const peak = await peakUntil(child.pid, new Promise((resolve) => child.on('exit', resolve)));
  check(child.exitCode === 0, 'The command failed.');
  return peak;
}

async function onPage(minutes, address) {
  const executablePath = process.env.BOWDITCH_CHROME ?? '/usr/bin/chromium';
  // A private window would keep its storage in memory.
  const profile = mkdtempSync(join(cwd, 'profile-'));
  const context = await chromium.launchPersistentContext(profile, {
    executablePath,
    args: ['--no-sandbox', '--enable-unsafe-swiftshader'],
    viewport: { width: 400, height: 500 },
    serviceWorkers: 'block',
  });
  try {
    const session = await context.browser().newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const [page] = context.pages();
    await page.addInitScript(() => {
      globalThis.framesMade = 0;
      globalThis.Worker = class extends Worker {
        constructor(...given) {
          super(...given);
          if (String(given[0]).includes('video.worker'))
            this.addEventListener('message', () => globalThis.framesMade++);
        }
      };
    });
    await page.goto(address);
    writeFileSync(join(cwd, 'patch.xy'), patchFor(minutes));
    await page.locator('.monaco-editor').waitFor({ state: 'attached' });
    const files = ['patch.xy', `${minutes}.mp4`].map((name) => join(cwd, name));
    const drop = { x: 200, y: 200, data: { items: [], files, dragOperationsMask: 1 } };
    const input = await context.newCDPSession(page);
    const play = async () => {
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await input.send('Input.dispatchDragEvent', { type, ...drop });
      await page.waitForFunction(() => globalThis.framesMade > 0, null, { timeout: 60_000 });
      await sleep(2000 * PLAY);
    };
    const peak = await peakUntil(processInfo.find(({ type }) => type === 'browser').id, play());
    const made = await page.evaluate(() => globalThis.framesMade);
    console.log(`${minutes} min: the page made ${made} frames.`);
    check(made > 5 * PLAY, 'The video did not play.');
    return peak;
  } finally {
    await context.close();
  }
}

const server = spawn(process.execPath, [COMMAND, 'serve', '--port', '0'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const address = await new Promise((resolve) =>
    server.stdout.on('data', (text) => resolve(/http:\S+/.exec(text)[0])),
  );
  // 720p at 30 a second and 2.5 Mbit/s, as a streaming site sends it.
  ffmpeg(
    '-f lavfi -i testsrc2=s=1280x720:r=30:d=10 -c:v libx264 -preset ultrafast -bf 2 -g 60 -b:v 2500k piece.mp4',
  );
  for (const minutes of [1, 10])
    ffmpeg(`-stream_loop ${6 * minutes - 1} -i piece.mp4 -c copy ${minutes}.mp4`);
  const rows = {};
  const weigh = async (name, measure) => {
    const [one, ten] = [await measure(1, address), await measure(10, address)];
    rows[name] = { '1 min': rounded(one), '10 min': rounded(ten), ratio: rounded(ten / one) };
  };
  await weigh('the file', (minutes) => statSync(join(cwd, `${minutes}.mp4`)).size / 2 ** 20);
  if (process.argv[2] !== 'page') await weigh('the command, with ffmpeg', inCommand);
  if (process.argv[2] !== 'command') await weigh('the whole browser', onPage);
  printTable('Peak memory of a video that plays, in MB', rows);
  for (const [name, { ratio }] of Object.entries(rows).slice(1))
    check(ratio <= ALLOWED, `The memory of ${name} is not flat.`);
} finally {
  server.kill();
  rmSync(cwd, { recursive: true });
}
