import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src';
import { parse, Parser } from '../../src/syntax/parse';
import { shapes } from '../wasm/programs';
import { damagedPatches } from './damage';

/** Ohm's own match of each whole statement, with nothing remembered. */
const afresh = (text: string) => parse(text, { long: Infinity });
const RUNS = Number(process.env.RUNS ?? 400);

test('matching in pieces gives the trees that matching whole does, and refuses the same statements', () => {
  const agrees = (text: string) => {
    const [pieces, whole] = [parse(text, { long: 0 }), afresh(text)];
    expect(pieces.statements).toEqual(whole.statements);
    expect(pieces.faults).toHaveLength(whole.faults.length);
  };
  fc.assert(fc.property(fc.oneof({ arbitrary: damagedPatches, weight: 9 }, shapes), agrees), {
    seed: 1838,
    numRuns: RUNS,
  });
});

test('a tree that is remembered takes the new digits', () => {
  const text = 'v1 = f2(-3dB, A#4, "5", n6: 7.8e-9ms)';
  const edited = text.replace(/\d/g, (digit) => String(digit - 1));
  const parser = new Parser();
  parser.parse(text);
  expect(parser.parse(edited)).toEqual(afresh(edited));
});

test('a mistake deep in a long statement is found at its place', async () => {
  const points = '(0.1, 0.2), '.repeat(300);
  const { diagnostics } = await compile(`path([${points}(3t, 0), ${points}])`).catch((error) => error);
  expect(diagnostics).toMatchObject([{ start: 7 + points.length, message: 'To multiply, write 3 * t.' }]);
});
