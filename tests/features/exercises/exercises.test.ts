import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { readAddress, writeAddress } from '../../../src/features/exercises/address';
import { drawTheSame } from '../../../src/features/exercises/compare';
import { frequencyExercise } from '../../../src/features/exercises/frequency';
import { exerciseFrom } from '../../../src/features/exercises/from-patch';
import { matchExercise, phasesOf } from '../../../src/features/exercises/match';
import { phaseExercise } from '../../../src/features/exercises/phase';
import { type MatchProblem, patchOf } from '../../../src/features/exercises/problem';
import { exercisesAt } from '../../../src/features/exercises/set';
import { SampledFigure } from '../../../src/features/exercises/sampled-figure';
import { problemsFor } from '../../../src/features/exercises/version-1';
import { decodeLink, encodeLink } from '../../../src/link';
import frozen from './version-1.json' with { type: 'json' };

const compileDocument = ({ text }) => compile(text);
const patch = (text: string) => ({ text, files: new Map() });
const TONES = { freqX: 300, freqY: 200, phase: 15, sizeX: 4, sizeY: 4 };

describe('an address', () => {
  test('of version 1 gives the exercises that it always has', async () => {
    for (const [fragment, problems] of Object.entries(frozen.seeds))
      expect(problemsFor(readAddress(fragment).seed)).toEqual(problems);
    const [exercise] = await exercisesAt(readAddress(frozen.patch.fragment), compileDocument);
    expect([exercise.solved.text, exercise.start.text]).toEqual([frozen.patch.solved, frozen.patch.start]);
  });

  test('ignores capitals, spaces and a full stop', () => {
    expect(readAddress('#v=1&amp;seed=Class+9B.').seed).toBe('class9b');
  });

  test('hides its patch from the playground, which would show the answer', async () => {
    const link = await encodeLink(patch('circle() * slider(0.3, 0, 1)'));
    const fragment = writeAddress({ link });
    expect(readAddress(`${fragment}).`).link).toBe(link);
    await expect(decodeLink(fragment.split('=').at(-1))).rejects.toThrow('damaged');
  });

  test.each([
    ['#v=2&seed=a', 'newer Bowditch'],
    ['#v=1&se', 'cut short'],
  ])('%s is refused', (fragment, message) => {
    expect(() => readAddress(fragment)).toThrow(message);
  });
});

describe('matching', () => {
  const problem = (directed: boolean): MatchProblem => ({
    kind: 'match',
    tones: TONES,
    free: ['phase'],
    directed,
  });
  const judge = (changes, directed = true) =>
    matchExercise(problem(directed), compileDocument).judge(patchOf({ ...TONES, ...changes }));

  test.each([
    [{ freqX: 600, freqY: 400 }, 'right', 'same figure'],
    [{ phase: 195 }, 'right', 'same figure'],
    [{ phase: 75 }, 'wrong', 'the other way'],
    [{ phase: 30 }, 'wrong', 'The ratio is right, but the shape is not'],
    [{ sizeX: 3.5, sizeY: 4.5 }, 'wrong', 'too narrow and too tall'],
    [{ freqX: 200, freqY: 300 }, 'wrong', 'upside down'],
    [{ freqY: 100 }, 'wrong', 'Y is too slow'],
    [{ freqY: 200.5 }, 'wrong', 'a little too fast'],
  ])('%j is %s: %s', async (changes, mark, remark) => {
    expect(await judge(changes)).toEqual({ mark, remark: expect.stringContaining(remark) });
  });

  test.each(['a', 'b'])('in set %s, the phases that are accepted are those of the key', async (seed) => {
    for (const each of problemsFor(seed).filter((each) => each.kind === 'match')) {
      const sampleFigure = async (text: string) => new SampledFigure(await compile(text));
      const target = await sampleFigure(patchOf(each.tones));
      const accepted = [];
      for (let phase = 0; phase < 360; phase += 15)
        if (drawTheSame(target, await sampleFigure(patchOf({ ...each.tones, phase })), each.directed))
          accepted.push(phase);
      expect(accepted).toEqual(phasesOf(each));
      expect(
        drawTheSame(target, await sampleFigure(matchExercise(each, compileDocument).start.text), false),
      ).toBe(false);
    }
  });
});

test.each([
  ['200', 'right', '200 Hz'],
  ['0,2 kHz', 'right', '200 Hz'],
  ['450', 'wrong', 'upside down'],
  ['300', 'wrong', 'the reference'],
  ['201', 'wrong', 'Close, but too high'],
  ['199', 'wrong', 'Work from the frequency of X'],
  ['90', 'wrong', 'Too low'],
  ['', 'unread', 'in hertz'],
  ['<b>', 'unread', 'in hertz'],
])('for 200 Hz against 300, %j is %s: %s', (typed, mark, remark) => {
  const exercise = frequencyExercise({ kind: 'frequency', tones: TONES, reference: 300 });
  expect(exercise.judge(typed)).toEqual({ mark, remark: expect.stringContaining(remark) });
});

test.each([
  ['150', 'right', '150°'],
  ['−213°', 'right', '150°'],
  ['5π/6', 'right', '150°'],
  ['2.6 rad', 'right', '150°'],
  ['2.6', 'unread', 'radians'],
  ['30', 'wrong', 'other answer of the arcsine'],
  ['-150', 'wrong', 'goes round the other way'],
  ['60', 'wrong', 'arccosine'],
  ['170', 'wrong', 'thinner'],
])('for a phase of 150°, %j is %s: %s', (typed, mark, remark) => {
  const exercise = phaseExercise({ kind: 'phase', tones: { ...TONES, freqX: 200, phase: 150 } });
  expect(exercise.judge(typed)).toEqual({ mark, remark: expect.stringContaining(remark) });
});

describe('from a patch', () => {
  test.each([
    'sides = slider(5, 3, 8, step: 1); size = slider(0.6, 0.1, 1); polygon(sides) * size',
    'turn = slider(0.2, 0, 1); square() * 0.5 |> spin(turn)',
    'width = slider(0.3, 0.1, 0.9); pulse(110, width) * 0.5',
  ])("%s starts wrong, and is right with the teacher's values", async (text) => {
    const exercise = await exerciseFrom(patch(text), compileDocument);
    expect((await exercise.judge(exercise.start.text)).mark).toBe('wrong');
    expect((await exercise.judge(text)).mark).toBe('right');
  });

  test.each([
    ['circle()', 'has none'],
    ['circle(); screen(glow: slider(1, 0, 2))', 'changes the path'],
    ['mic() * slider(1, 0, 2)', 'microphone'],
    ['size = slider(0.45, 0, 1, step: 0.3); circle() * size', 'could not bring size back'],
  ])('%s is refused, with advice on what to change', async (text, message) => {
    await expect(exerciseFrom(patch(text), compileDocument)).rejects.toThrow(message);
  });
});
