import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Harmony, leadVoices } from '../../../src/library/instruments/voice-leading';

const [F3, E5] = [53, 76];
const RANGE = Array.from({ length: E5 - F3 + 1 }, (_, i) => F3 + i);

const product = <Item>(lists: Item[][]): Item[][] =>
  lists.reduce<Item[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);

const voicingsOf = ({ classes, bass }: Harmony) =>
  product(classes.map((pitch) => RANGE.filter((note) => note % 12 === pitch))).filter(
    (notes) => bass === undefined || Math.min(...notes) % 12 === bass,
  );

/** Over every way to send each note of the larger chord to one of the smaller that leaves none out, crossing or not. */
function moved(one: readonly number[], other: readonly number[]): number {
  const [many, few] = one.length >= other.length ? [one, other] : [other, one];
  const ways = product(many.map(() => [...few])).filter((to) => few.every((note) => to.includes(note)));
  return Math.min(...ways.map((to) => to.reduce((sum, note, i) => sum + Math.abs(note - many[i]), 0)));
}

const known = new Map<string, number>();
const movedInLoop = (loop: readonly (readonly number[])[]) =>
  loop.reduce((sum, notes, i) => {
    const next = loop[(i + 1) % loop.length];
    const key = `${notes.join()} ${next.join()}`;
    return sum + (known.get(key) ?? known.set(key, moved(notes, next)).get(key)!);
  }, 0);

const harmony = fc
  .tuple(fc.uniqueArray(fc.nat(11), { minLength: 2, maxLength: 4 }), fc.boolean())
  .map(([classes, slash]) => ({ classes, bass: slash ? classes[0] : undefined }));

test('no other choice of octaves moves less round the loop', () => {
  const check = (chords: Harmony[]) => {
    const [found, choices] = [leadVoices(chords), chords.map(voicingsOf)];
    found.forEach((notes, i) =>
      expect(choices[i].map((each) => each.toSorted((p, q) => p - q))).toContainEqual(notes),
    );
    const least = product(choices).reduce((best, loop) => Math.min(best, movedInLoop(loop)), Infinity);
    expect(movedInLoop(found)).toBe(least);
  };
  fc.assert(fc.property(fc.array(harmony, { minLength: 1, maxLength: 4 }), check), { seed: 3, numRuns: 40 });
});

test('a loop that would drift for ever if each step were the shortest stays in range', () => {
  const fifths = Array.from({ length: 12 }, (_, i) => ({
    classes: [0, 4, 7].map((note) => (note + 5 * i) % 12),
  }));
  expect(
    leadVoices(fifths)
      .flat()
      .every((note) => note >= F3 && note <= E5),
  ).toBe(true);
});

test('a chord by itself is close, about middle C', () => {
  expect(leadVoices([{ classes: [0, 4, 7] }])).toEqual([[60, 64, 67]]);
});
