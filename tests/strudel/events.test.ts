import { expect, test } from 'vitest';
import { play } from '../play';
import { core, listingOf, mini, ourHits, strudelHits, written } from './oracle';
import { type Both, chained, Dice, notation } from './random';

const RUNS = Number(process.env.RUNS ?? 200);
const seeds = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

/** It goes past the period that we found, if that is short, so a wrong period shows. */
function compare({ ours, theirs }: Both) {
  const listing = listingOf(ours);
  const bars = Math.min(listing.bars + 2, 8);
  const from = listing.bars < 1024 ? 12 * listing.bars : 0;
  expect.soft(written(ourHits(listing, bars)), ours).toEqual(written(strudelHits(theirs, bars, from)));
}

test.each([
  'a b [c d] <e f>',
  'a ~ b -',
  'a@3 b _ c!2 d !',
  'a!2@3 b',
  'a@3!2 b',
  'a!2(3,8) b',
  '<a b>!2*2 c',
  '<a@2 b, c d e>',
  '{a b c, d e}',
  '{a b c}%4',
  '{a@2 b, c d}%<2 3>',
  'a b . c . d e f',
  '^a [^b c]',
  'bd:1 sd:<2 3> [hh oh]:a:0.5',
  '0 .. 3',
  '<4 0> .. [1 2] 7',
  'c*[2,3]',
  'c*<2 ~>',
  'c*<1 0> e',
  '[a b]*-1 c',
  '[a b c]/[1,2]',
  'a(-3,8)',
  'a(3,8,)',
  'a([3,5],8,<0 2>)',
  '1e2 .5 -2',
])('"%s" has the events that it has in Strudel', (text) =>
  compare({ ours: `"${text}"`, theirs: mini(text) }),
);

test('every Euclidean rhythm of up to 24 steps is as in Strudel', () => {
  for (let steps = 1; steps <= 24; steps++) {
    const hits = `<${seeds(2 * steps + 1)
      .map((i) => i - steps - 1)
      .join(' ')}>`;
    const [listing, theirs] = [
      listingOf(`euclid("${hits}", ${steps})`),
      core.pure('x').euclid(mini(hits), steps),
    ];
    expect(written(ourHits(listing, listing.bars))).toEqual(written(strudelHits(theirs, 2 * steps + 1)));
  }
});

test('random notation has the events that it has in Strudel', () => {
  for (const seed of seeds(RUNS)) {
    const text = notation(new Dice(seed), 2, true);
    compare({ ours: `"${text}"`, theirs: mini(text) });
  }
});

test('random chains of functions have the events that they have in Strudel', () => {
  for (const seed of seeds(RUNS)) compare(chained(new Dice(seed)));
});

/** Samples in a bar at 1,200 beats a minute. */
const BAR = 9600;
const BARS = 6;
const sampleAt = (bars: number) => Math.ceil(bars * BAR - 1e-6);

test("the voices of play strike Strudel's notes on their exact samples, and hold them as long", async () => {
  for (const seed of seeds(RUNS / 4)) {
    const { ours, theirs } = chained(new Dice(1000 + seed), seed % 2);
    const period = listingOf(ours).bars;
    const hits = strudelHits(theirs, BARS, period < 1024 ? 12 * period : 0);
    const [struck, held] = [new Float64Array(BARS * BAR), new Float64Array(BARS * BAR)];
    const sounding = new Uint16Array(BARS * BAR);
    for (const { begin, length, value, velocity } of hits) {
      struck[sampleAt(begin)] += Number(value) * velocity;
      for (let i = sampleAt(begin); i < Math.min(sampleAt(begin + length), held.length); i++) {
        held[i] += Number(value) * velocity;
        sounding[i]++;
      }
    }
    if (sounding.some((count) => count >= 32) || hits.some(({ length }) => length * BAR < 2)) continue;
    const { x, y } = await play(
      `bpm = 1200\nplay(${ours}, (f, g) => (f * g * (delay(g, 1 / samplerate) == 0), f * g), voices: 32)`,
      BARS * BAR,
    );
    const differs = (samples: Float32Array, wanted: Float64Array) =>
      samples.findIndex((value, i) => value !== wanted[i]);
    expect.soft([differs(x, struck), differs(y, held)], ours).toEqual([-1, -1]);
  }
});

test("gate opens at Strudel's onsets and nowhere else, and seq then has their values", async () => {
  for (const seed of seeds(RUNS / 2)) {
    const text = notation(new Dice(2000 + seed), 1 + (seed % 2));
    if (text.includes(', ') || /\[\d,/.test(text)) continue;
    const hits = strudelHits(mini(text), BARS);
    if (hits.some(({ length }) => length * BAR < 40)) continue;
    const { x, y } = await play(`bpm = 1200\np = "${text}"\n(gate(p, 0.05), seq(p))`, BARS * BAR);
    const found = [...x.keys()].filter((i) => x[i] > 0 && !(x[i - 1] > 0)).map((i) => `${i} ${y[i]}`);
    expect
      .soft(found.sort(), text)
      .toEqual(hits.map(({ begin, value }) => `${sampleAt(begin)} ${value}`).sort());
  }
});
