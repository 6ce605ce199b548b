// The manual's code, run as written. Its commands are in commands.test.ts, and what needs a page in browser/manual.spec.ts.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { renderLesson } from '../../scripts/site/course/lesson';
import { compileDocument } from '../../src/build/compile';
import { applyEdits } from '../../src/document/edit';
import { format } from '../../src/editor/services/edits/format';
import { Engine } from '../../src/engine/engine';
import { decodeLink } from '../../src/link';
import { canPlay, EXAMPLE_FILES } from '../library/example-files';
import { BLOCKS, blocksIn } from './pages';

test('every block is a diagram, or of a kind that a test runs', () => {
  const anywhere = ['text', 'xy', 'sh', 'console'];
  const others = BLOCKS.filter(({ language }) => !anywhere.includes(language));
  expect(others.map(({ page, language }) => `${page} ${language}`)).toEqual([
    'docs/embedding.md html',
    'docs/embedding.md html',
    'docs/library.md js',
    'docs/renderer.md js',
    'docs/teaching.md md',
  ]);
});

test.for(blocksIn('xy'))('the patch at $place plays, with no warning', async ({ code }, { skip }) => {
  skip(!canPlay(code), 'It needs ffmpeg.');
  const program = await compileDocument(code, new Map(Object.entries(EXAMPLE_FILES)));
  expect(program.warnings).toEqual([]);
  expect(program.listens).toBe(code.includes('mic()'));
  const engine = new Engine({ sampleRate: 48_000 });
  engine.load(program);
  const moves = new Set(engine.render(9600).x).size > 100;
  // MIDI, the microphone and Blender give no input here, so patches that use them do not move.
  expect(moves).toBe(!/^midi|^voice = mic|^blender|webcam\(/m.test(code));
  expect(engine.nonFinite).toBe(false);
});

test("the library's program runs, with code generation from strings forbidden", () => {
  const [{ code }] = blocksIn('js', 'docs/library.md');
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module'];
  expect(execFileSync(process.execPath, [...flags, '-e', code], { encoding: 'utf8' })).toBe(
    '480 0.5\n1:1 There is no "cirlce". Did you mean "circle"?\n',
  );
});

test('the formatter does what its page shows', () => {
  const [before, after] = blocksIn('xy', 'docs/editor.md').map(({ code }) => code);
  expect(applyEdits(before, format(before))).toBe(after);
});

test('the sample link holds the patch beside it', async () => {
  const [link, text] = blocksIn('text', 'docs/link-format.md')[0].code.trim().split(/ {2,}/);
  expect((await decodeLink(link)).text).toBe(text);
});

test('the sample lesson builds, with its figure, its setting and its formula', () => {
  const [{ code: text, place: path }] = blocksIn('md');
  const { title, body } = renderLesson({ file: '13-my-lesson.md', path, text }, []);
  expect(title).toBe('A title');
  for (const part of ['<bowditch-scope', '>0.4</button>', 'class="katex"']) expect(body).toContain(part);
});
