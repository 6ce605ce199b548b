import { expect, test } from 'vitest';
import { core, listingOf, mini, ourHits, strudelHits, written } from './oracle';
import { Dice, notation } from './random';

function compare(chords: string, order: string) {
  const ours = `arp("${chords}", "${order}")`;
  const listing = listingOf(ours);
  const bars = Math.min(listing.bars + 2, 8);
  const theirs = core.n(mini(chords)).arp(mini(order));
  expect.soft(written(ourHits(listing, bars)), ours).toEqual(written(strudelHits(theirs, bars)));
}

const CHORDS = [
  '[10,20,30]',
  '<[10,20,30]!2 [11,21,31,41] [12,22]>',
  '[10,20,30] ~ [40,50]',
  '[30,10,20]@3 [40,50]',
  '[10,20,30]/2',
  '10, [20,30] [40,50]',
  '[10,20,30](3,8)',
];

test.each(CHORDS)('arp of "%s" has the events that it has in Strudel', (chords) => {
  for (const order of ['0', '0 [0,2] 1 [0,2]', '<0 1 2 3 4>*3', '[2 1 ~ 0]/2']) compare(chords, order);
});

test('so has arp in a random order', () => {
  for (let seed = 1; seed <= Number(process.env.RUNS ?? 100); seed++) {
    const dice = new Dice(seed);
    compare(dice.among(CHORDS), notation(dice, 1));
  }
});
