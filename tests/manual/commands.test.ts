// The manual's commands, run in a folder that has the files that they name.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { bowditch } from '../cli/bowditch';
import { startServer } from '../cli/server';
import { hasFfmpeg } from '../data';
import { EXAMPLE_FILES } from '../library/example-files';
import { blocksIn, PAGES } from './pages';

const cwd = mkdtempSync(join(tmpdir(), 'bowditch-manual-'));
afterAll(() => rmSync(cwd, { recursive: true }));
cpSync('examples', join(cwd, 'examples'), { recursive: true });
mkdirSync(join(cwd, 'walk'));
for (const [name, content] of Object.entries({
  ...EXAMPLE_FILES,
  'ring.xy': 'circle(440)',
  'live.xy': 'circle(440)',
  'song.xy': 'audio("song.wav")',
  'spiral.xy': '\n\ncirlce(440)',
}))
  writeFileSync(join(cwd, name), content);
if (hasFfmpeg) execFileSync('ffmpeg', '-v error -i song.wav track.flac'.split(' '), { cwd });

const COMMAND = /^(?:npx )?bowditch /;
const wordsOf = (line: string) =>
  [...line.replace(COMMAND, '').matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
const LINES = blocksIn('sh').flatMap(({ code }) =>
  code
    .replace(/ +# .*/g, '')
    .trim()
    .split(/\n| && /),
);

/** These are appended to make exports small, because drawing in software is slow. If an option is repeated, the last one counts. */
const SMALL = '--size 32 --seconds 0.1'.split(' ');

async function serve(args: string[]) {
  const server = await startServer(args, { cwd });
  onTestFinished(server.stop);
  return server;
}

test.for(LINES.filter((line) => COMMAND.test(line)))('%s', async (line, { skip }) => {
  skip(line.includes('.flac') && !hasFfmpeg, 'ffmpeg makes the FLAC file.');
  const args = wordsOf(line.replace(/ > .*/, ''));
  if (args[0] === 'serve') return expect((await fetch((await serve(args.slice(1))).url)).status).toBe(200);

  const [, made] = / (?:-o|--bundle|--files) (\S+)/.exec(line) ?? [];
  const { status, stdout, stderr } = bowditch(/\.(png|mp4|webm)$/.test(made) ? [...args, ...SMALL] : args, {
    cwd,
  });
  expect(status, stderr).toBe(0);
  if (made) expect(statSync(join(cwd, made)).size).toBeGreaterThan(0);
  else if (args[0] !== 'check') expect(stdout).toMatch(/#1\w+z|circle\(440\)/);
});

test.each(blocksIn('console'))('the command at $place prints what is shown', async ({ code }) => {
  const [, line, printed] = /^\$ (.*)\n([^]*)/.exec(code)!;
  const args = wordsOf(line);
  if (args[0] !== 'serve') return expect(bowditch(args, { cwd }).stderr).toBe(printed);
  const server = await serve(args.slice(1));
  await expect.poll(server.output).toBe(printed.replace('4400', String(server.port)));
});

// `.ci/run`, tests/install and browser/manual.spec.ts run these, but for the benchmarks and Docker.
test('the other commands are scripts of the package, or install it', () => {
  const installs = /^(npm (ci|pack|install .*)|docker (build|run) .*)$/;
  const scriptOf = (line: string) => /^(?:\w+=\S+ )*npm (?:run )?([\w:]+)/.exec(line)?.[1] ?? '';
  const inProse = [...PAGES.keys()].flatMap(
    (page) => readFileSync(page, 'utf8').match(/npm run [\w:]+/g) ?? [],
  );
  const others = [...LINES, ...inProse].filter((line) => !COMMAND.test(line) && !installs.test(line));
  expect(others.filter((line) => !(scriptOf(line) in manifest.scripts))).toEqual([]);
});
