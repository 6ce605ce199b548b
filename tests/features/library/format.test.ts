import { expect, test } from 'vitest';
import { DATABASE, isEntry, isSaved, KEYS, refsIn } from '../../../src/features/library/storage/format';
// Frozen: browsers hold data in this form. A new format gets a sample of its own beside it.
import sample from './format-1.json';
import second from './format-2.json';

const { patches, history } = sample.database.stores;
const journal: Record<string, string> = { ...sample.localStorage, ...sample.sessionStorage };

test('every record of format 1 is found and understood', () => {
  expect(DATABASE).toBe(sample.database.name);
  expect(patches.records.filter(isSaved)).toEqual(patches.records);
  expect(history.records.filter(isEntry)).toEqual(history.records);
  for (const key of [KEYS.own, KEYS.latest, `${KEYS.pending}a6`]) {
    expect(isEntry(JSON.parse(journal[key])), key).toBe(true);
  }
  expect(journal['bowditch.1.followed']).toBe('circle(101)');
});

test('every record of format 2 is understood', () => {
  const { patches, history } = second.database.stores;
  expect(patches.records.filter(isSaved)).toEqual(patches.records);
  expect(history.records.filter(isEntry)).toEqual(history.records);
  expect(second.sessionStorage['bowditch.1.place']).toBe('p1');
});

test('a damaged file is passed over, and the others are not', () => {
  const files = JSON.parse('{ "a": null, "b": { "id": 1 }, "__proto__": { "id": "f", "size": 2 } }');
  expect([...refsIn({ files })]).toEqual([['__proto__', { id: 'f', size: 2 }]]);
});

test('a field from a later release does not hide a record', () => {
  expect(isSaved({ ...patches.records[0], files: {} })).toBe(true);
  expect(isEntry({ ...history.records[0], files: {} })).toBe(true);
});

test.each([{ id: 1 }, { kind: 'other' }, { text: null }, { time: NaN }, { time: 1e300 }, { origin: {} }])(
  'an entry damaged with %o is passed over',
  (damage) => expect(isEntry({ ...history.records[0], ...damage })).toBe(false),
);
