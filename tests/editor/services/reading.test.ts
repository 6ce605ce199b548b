import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { draggablesIn } from '../../../src/editor/controls/draggables';
import { numberAt } from '../../../src/editor/controls/numbers';
import { analyse } from '../../../src/editor/services/analysis';
import { complete } from '../../../src/editor/services/reading/completion';
import { explainAt, signatureAt } from '../../../src/editor/services/reading/explanation';
import { findDefinition } from '../../../src/editor/services/reading/meaning';
import { BUILTINS } from '../../../src/library';
import { outlineOf } from '../../../src/syntax/outline';
import { parse } from '../../../src/syntax/parse';
import { damagedPatches } from '../../syntax/damage';
import { marked, tidyPatches, untidyPatches } from './patches';

function at<Result>(
  service: (outline: ReturnType<typeof outlineOf>, offset: number) => Result,
  text: string,
) {
  const [source, offset] = marked(text);
  return service(outlineOf(source), offset);
}

describe('completion', () => {
  const offered = (text: string) => at(complete, text).suggestions.map((each) => each.text);

  it('offers parameters, then the names of the patch, then every built-in', () => {
    const all = offered('size = 1\nf(p) = map(1..3, k => s‸)\nlater = 2');
    expect(all.slice(0, 4)).toEqual(['k', 'p', 'size', 'later']);
    expect(all).toEqual(expect.arrayContaining([...BUILTINS.keys()]));
  });

  it.each([
    ['circle() |> spi‸', 'spin', 'spiral'],
    ['circle()\n  |> ro‸', 'rotate', 'rose'],
    ['circle() |> s‸', 'scale', 'square'],
    ['"c e" |> s‸', 'seq', 'scale'],
    ['1..4 |> s‸', 'sum', 'scale'],
  ])('in %j puts %s, which takes what is passed on, before %s', (text, sooner, later) => {
    expect(offered(text).filter((name) => name === sooner || name === later)).toEqual([sooner, later]);
  });

  it('sees the definitions below a bracket that is still open', () => {
    expect(offered('circle(pi‸\npitch = 440')).toContain('pitch');
  });

  it.each(['sum(1..3, k => k) + ‸', 'f(k) = k\n‸', 'f(k) = k; ‸', 'g(k => k, ‸)', 'if t then k => k else ‸'])(
    'does not offer a parameter out of its reach: %j',
    (text) => expect(offered(text)).not.toContain('k'),
  );

  it.each([
    'circle(440‸)',
    'circle(44‸0)',
    '2p‸',
    '0.‸',
    '(0, .‸)',
    '// cir‸',
    'circle() // cir‸\n',
    '/* a\n cir‸ */',
    '/* cir‸',
    '"cir‸"',
  ])('offers nothing in %j', (text) => expect(offered(text)).toEqual([]));

  it('goes on after a comment', () => {
    expect(offered('/* // */ ‸')).toContain('circle');
    expect(offered('// /*\n‸')).toContain('circle');
  });

  it('offers the labels that are still free', () => {
    const labels = (text: string) => offered(text).filter((each) => each.endsWith(': '));
    expect(labels('lfo(1, ‸)')).toEqual(['low: ', 'high: ']);
    expect(labels('lfo(1, l‸, high: 2)')).toEqual(['low: ']);
    expect(labels('circle() |> spin(‸')).toEqual(['turnsPerSecond: ', 'axis: ']);
    expect(labels('f(p, q) = p\nf(1, ‸)')).toEqual(['q: ']);
    expect(labels('screen(glow: 1, ‸)')).toContain('focus: ');
    expect(labels('lfo(1 + ‸)')).toEqual([]);
    expect(labels('lfo((1, ‸))')).toEqual([]);
  });

  it('offers choices, in place of the quotes that are there', () => {
    expect(offered('p |> spin(1, axis: ‸)')).toEqual(['"x"', '"y"', '"z"']);
    expect(at(complete, 'spin(p, 1, "‸")')).toMatchObject({ start: 11, end: 13, suggestions: { length: 3 } });
    expect(at(complete, 'spin(p, 1, "‸)')).toMatchObject({ start: 11, end: 12, suggestions: { length: 3 } });
  });

  it('suits what stands before and after', () => {
    expect(offered('a.‸')).toEqual(['x', 'y', 'z']);
    expect(offered('if t t‸')).toEqual(['and', 'or', 'then', 'else']);
    expect(offered('a |> ‸')).not.toContain('tau');
    const circle = (text: string) => at(complete, text).suggestions.find((each) => each.text === 'circle');
    expect([circle('ci‸')?.call, circle('ci‸(1)')?.call]).toEqual([true, false]);
  });
});

describe('signature help', () => {
  it.each([
    ['lfo(‸', 'rate'],
    ['lfo(1, ‸', 'low: -1'],
    ['lfo(max(1, 2), [3, ‸', 'low: -1'],
    ['lfo(1, high: ‸)', 'high: 1'],
    ['lfo(‸, rate: 2)', 'low: -1'],
    ['lfo(1, nothing(‸', 'low: -1'],
    ['circle() |> spin(‸)', 'turnsPerSecond'],
    ['circle()\n  |> rotate(1,\n ‸', 'axis: "z"'],
    ['scale(a, sx: ‸', 's'],
    ['min(1, 2, 3‸', 'values…'],
    ['ring(size, φ) = 1\nring(1, ‸', 'φ'],
    ['ring(‸\nring = (p, q) => 1', 'p'],
    ['circle(p) = circle(‸', 'freq?'],
    ['×\u200b lfo(1,‸', 'low: -1'],
  ])('in %j is at %s', (text, expected) => {
    const { label, parameters, active } = at(signatureAt, text)!;
    expect(label.slice(...parameters[active]!.at)).toBe(expected);
  });

  it('marks nothing past the last parameter', () => expect(at(signatureAt, 'circle(1, ‸')?.active).toBe(-1));

  it.each(['circle(1)‸', '(1, ‸', 'circle => circle(‸', 'ring(‸) = 1'])('has nothing for %j', (text) =>
    expect(at(signatureAt, text)).toBeUndefined(),
  );
});

describe('hover', () => {
  it.each([
    ['cir‸cle()', BUILTINS.get('circle')!.example],
    ['A‸4', '440 Hz'],
    ['C#‸3', '138.591 Hz'],
    ['a * -6‸dB', '-6dB = 0.501187'],
    ['a - 6‸dB', '\n6dB = 1.99526'],
    ['9‸0°', '90° = 1.5708'],
    ['2‸50ms', '250ms = 0.25'],
    ['a |‸> f', 'first argument'],
    ['size = 1 + 2\nsi‸ze', 'size = 1 + 2'],
    ['t => ‸t', 'A parameter'],
    ['sine(pha‸se: 1)', 'phase: radians; 0 unless given'],
  ])('of %j says %j', (text, expected) => expect(at(explainAt, text)?.markdown).toContain(expected));

  it.each(['44‸0', '// cir‸cle', '"cir‸cle"', 'a.‸t', 'noth‸ing'])('of %j is silent', (text) =>
    expect(at(explainAt, text)).toBeUndefined(),
  );

  it("keeps the user's text inside its fence", () => {
    const { markdown } = at(explainAt, '‸p = 1 + /*\n```\n![](x) */ 2')!;
    expect(markdown.trim()).toBe('````bowditch\np = 1 + /*\n```\n![](x) */ 2\n````');
  });
});

describe('go to definition', () => {
  it("leads from a label to the parameter of the user's function", () => {
    expect(at(findDefinition, 'f(p, q) = 1\nf(‸q: 1)')?.start).toBe(5);
  });

  it('agrees with the compiler on every name', () => {
    let names = 0;
    fc.assert(
      fc.property(tidyPatches, (text) => {
        fc.pre(parse(text).faults.length === 0);
        for (const [use, binder] of analyse(text).bindings) {
          names += Number(binder !== undefined);
          expect(findDefinition(outlineOf(text), use.start)?.start).toBe(binder?.start);
        }
      }),
      { seed: 1815, numRuns: 300 },
    );
    expect(names).toBeGreaterThan(200);
  });
});

it('answers at any offset of a patch that is cut off anywhere', () => {
  fc.assert(
    fc.property(fc.oneof(untidyPatches, damagedPatches), fc.nat(), fc.nat(), (whole, cut, cursor) => {
      const text = whole.slice(0, cut % (whole.length + 1));
      const [outline, offset] = [outlineOf(text), cursor % (text.length + 1)];
      for (const service of [signatureAt, explainAt, findDefinition]) service(outline, offset);
      numberAt(text, offset);
      draggablesIn(text, undefined);
      const { start, end } = complete(outline, offset);
      expect(start <= offset && offset <= end).toBe(true);
    }),
    { seed: 1815, numRuns: 1000 },
  );
});
