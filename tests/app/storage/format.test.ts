import { expect, test } from 'vitest';
import { DATABASE, isEntry, isSaved, KEYS } from '../../../src/app/storage/format';
// Frozen: browsers hold data in this form. A new format gets a sample of its own beside it.
import sample from './format-1.json';

const { patches, history } = sample.database.stores;
const journal: Record<string, string> = { ...sample.localStorage, ...sample.sessionStorage };

test('every record of format 1 is found and understood', () => {
  expect(DATABASE).toBe(sample.database.name);
  expect(patches.records.filter(isSaved)).toEqual(patches.records);
  expect(history.records.filter(isEntry)).toEqual(history.records);
  for (const key of [KEYS.own, KEYS.latest, `${KEYS.pending}a6`]) {
    expect(isEntry(JSON.parse(journal[key])), key).toBe(true);
  }
  expect(journal[KEYS.followed]).toBe('circle(101)');
});

test('a field from a later release does not hide a record', () => {
  expect(isSaved({ ...patches.records[0], files: {} })).toBe(true);
  expect(isEntry({ ...history.records[0], files: {} })).toBe(true);
});

test.each([{ id: 1 }, { kind: 'other' }, { text: null }, { time: NaN }, { time: 1e300 }, { origin: {} }])(
  'an entry damaged with %o is passed over',
  (damage) => expect(isEntry({ ...history.records[0], ...damage })).toBe(false),
);
