import { describe, expect, it } from 'vitest';
import { compile } from '../../../src';
import { applyEdits } from '../../../src/document/edit';
import { fixableLines, fixesFor } from '../../../src/editor/services/edits/fixes';
import { rename, renameTarget } from '../../../src/editor/services/edits/rename';
import { marked } from './patches';

function renamed(text: string, name: string): string {
  const [source, offset] = marked(text);
  const edits = rename(source, offset, name);
  return 'refusal' in edits ? edits.refusal : applyEdits(source, edits);
}

describe('rename', () => {
  it.each([
    ['‸p = 1 // p\n(p, "p").p + (p => p)', 'größe', 'größe = 1 // p\n(größe, "p").p + (p => p)'],
    ['p = 1\nf(p) = ‸p * p\nf(p)', 'k', 'p = 1\nf(k) = k * k\nf(p)'],
    ['f(‸phase) = sine(phase: phase)\nf(phase: 1)', 'k', 'f(k) = sine(phase: k)\nf(k: 1)'],
    ['f(p, q) = q\ng = f\n1 |> g(‸q: 2)', 'k', 'f(p, k) = k\ng = f\n1 |> g(k: 2)'],
    ['(‸p => p)(p: 1)', 'k', '(k => k)(k: 1)'],
    ['‸scale(p) = scale(p, 2)\na |> scale', 'twice', 'twice(p) = scale(p, 2)\na |> twice'],
    ['‸p = 1\n\u200bp × p', 'tri', 'tri = 1\n\u200btri × tri'],
    ['‸x = 0.5\ncircle() * x', 'size', 'size = 0.5\ncircle() * size'],
    ['f(‸p) = circle(p)', 'freq', 'f(freq) = circle(freq)'],
    ['‸p = 1\n3t', 'q', 'q = 1\n3t'],
  ])('in %j to %s', (text, name, expected) => expect(renamed(text, name)).toBe(expected));

  it.each([
    ['‸p = 1', '2p', '"2p" is not a name'],
    ['‸p = 1', 'p q', 'is not a name'],
    ['‸p = 1', '', 'is not a name'],
    ['‸p = 1', 'then', 'is a word of the language'],
    ['‸p = 1\nq = 2', 'q', '"q" is already defined'],
    ['f(‸p, q) = 1', 'q', 'already has a parameter "q"'],
    ['‸p = 1\nf(k) = k + p', 'k', 'change what "p" means on line 2'],
    ['q = 1\nf(‸k) = k + q', 'q', 'change what "q" means on line 2'],
    ['‸p = 1\ncircle(p)', 'circle', 'change what "circle" means on line 2'],
    ['‸p = 1\nsine(A4)', 'A4', 'change what "A4" means'],
    ['‸p = 1\nsine(pi)', 'π', 'change what "pi" means'],
    ['‸x = sine()\nscreen(glow: 1)', 'left', '"x" is an output'],
    ['x = sine()\n‸p = 1', 'y', '"y" is an output'],
    ['‸freq = 110\ncircle()', 'pitch', '"freq" sets the frequency'],
    ['‸tempo = 90\ncircle()', 'bpm', '"bpm" sets the tempo'],
    ['f(‸p) = p\nuse(g) = g(p: 1)\nuse(f)', 'k', 'Line 2 gives "p:"'],
    ['‸p = 1\np + * 2', 'q', 'Line 2 uses "p" but has a mistake'],
    ['‸circle()', 'q', '"circle" is built in'],
    ['‸size', 'q', 'is not defined'],
    ['4‸40', 'q', 'Put the cursor on a name'],
  ])('refuses in %j the name %j', (text, name, expected) => expect(renamed(text, name)).toContain(expected));

  it('finds the name from its end', () => {
    expect(renameTarget(...marked('size = 1\n(size‸)'))).toEqual({ start: 10, end: 14 });
  });
});

describe('quick fixes', () => {
  const text = 'cirlce()\ncircle() * size * size';

  const checked = async (text: string) => ({
    text,
    problems: (await compile(text).catch((error) => error)).diagnostics,
  });

  it('have a bulb only where there is one', async () =>
    expect(fixableLines(await checked(`nothing()\n${text}`))).toEqual([2, 3]));

  it('are those of the lines asked about, each once', async () => {
    expect(applyEdits(text, fixesFor(await checked(text), 1, 1))).toBe('circle()\ncircle() * size * size');
    expect(applyEdits(text, fixesFor(await checked(text), 2, 2))).toMatch(
      /^cirlce\(\)\nsize = slider\(.*\)\ncircle/,
    );
  });

  it('fit the editor, which drops a BOM and the \\r of each line ending', async () => {
    const fixes = fixesFor(await checked('\uFEFFp = 1\r\nq = 2\r\ncirlce()'), 3, 3);
    expect(applyEdits('p = 1\nq = 2\ncirlce()', fixes)).toBe('p = 1\nq = 2\ncircle()');
  });
});
