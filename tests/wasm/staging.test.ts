import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine';
import { noFiles, resolveText } from '../../src/compiler';
import { BUILTINS } from '../../src/library';
import { Parser } from '../../src/syntax/parse';
import { EXTRAS } from '../../src/wasm/extras';
import { stageFinely } from '../../src/wasm/staging';
import { translate } from '../../src/wasm/translate';
import { music } from './music';
import { planOf } from './plan';
import { numbers, shapes, text } from './programs';

const RUNS = Number(process.env.RUNS ?? 120);
const parser = new Parser();

type Action = { edit: string } | { seek: number } | { slide: number } | { rest: true };

/** Plays a patch, and goes on after each action. */
function perform(first: string, actions: readonly Action[], staging?: typeof stageFinely) {
  const engine = new Engine({ sampleRate: 48_000, fit: false });
  return [{ edit: first }, ...actions].map((action) => {
    if ('edit' in action)
      engine.load(
        translate(resolveText(action.edit, BUILTINS, parser), noFiles, undefined, { ...EXTRAS, staging }),
      );
    if ('seek' in action) engine.seek(action.seek);
    if ('slide' in action)
      engine.program!.controls.forEach(({ min, max }, i) =>
        engine.move(i, [min + action.slide * (max - min)]),
      );
    return { samples: engine.render(7000), lanes: engine.lanes.values.slice(), faulty: engine.nonFinite };
  });
}

function expectTheSame(first: string, actions: readonly Action[]) {
  const [plain, fine] = [perform(first, actions), perform(first, actions, stageFinely)];
  plain.forEach(({ samples, ...rest }, turn) => {
    for (const [channel, expected] of Object.entries<Float32Array>({ ...samples })) {
      const got = fine[turn].samples[channel];
      const at = expected.findIndex((value, i) => value !== got[i]);
      if (at >= 0) expect.fail(`In turn ${turn}, ${channel}[${at}] is ${got[at]}, not ${expected[at]}`);
    }
    expect(fine[turn]).toMatchObject(rest);
  });
}

test('music has the same samples to the bit with the finer staging, through edits, seeks and moving controls', () => {
  const action = fc.oneof(
    fc.record({ edit: music }),
    fc.record({ seek: fc.constantFrom(0, 0.128, 1.7) }),
    fc.record({ slide: fc.constantFrom(0, 0.3, 1) }),
    fc.constant({ rest: true as const }),
  );
  fc.assert(fc.property(music, fc.array(action, { minLength: 1, maxLength: 3 }), expectTheSame), {
    seed: 1815,
    numRuns: RUNS,
  });
}, 600_000);

test('so has any other patch, and an edit that carries the state of each of a pair', () => {
  const twice = text`(n => (n(${numbers}), n(${numbers})))(s => feedback(p => tanh(p / 2 + s)))`;
  const same = (patch: string) => expectTheSame(patch, [{ edit: `(${patch}) * 0.9` }]);
  fc.assert(fc.property(fc.oneof(shapes, twice), same), { seed: 1815, numRuns: RUNS });
}, 600_000);

test('voices share loops two by two, and only their waves, filters and levels run in every block', () => {
  const { loops } = planOf(
    'x = play("c3 e3 g3 b3", (f, g) => lowpass(sine(f), 3 * f) * adsr(g), voices: 4); y = 0',
    stageFinely,
  );
  // A unit that may be skipped ends with a stage that has no nodes.
  const always = loops.slice(loops.findLastIndex(({ steps }) => steps.length === 0) + 1);
  const nodes = always.flatMap(({ steps }) => steps.map(({ node }) => node));
  const countOf = (name: string) =>
    nodes.filter((node) => (node.kind === 'operation' ? node.operation : node.kind) === name).length;
  expect(['phase', 'feedback', 'table', 'div', 'select'].map(countOf)).toEqual([4, 12, 0, 0, 0]);
  expect(always.filter(({ serial }) => serial).map(({ write }) => write !== undefined)).toEqual([true]);
});
