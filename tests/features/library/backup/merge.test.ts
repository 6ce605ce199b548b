import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeHistory, mergePatches } from '../../../../src/features/library/backup/restore';
import type { EntryKind, HistoryEntry, Saved } from '../../../../src/features/library/storage/format';
import { excessEntries } from '../../../../src/features/library/storage/history';

const merge = (stored: readonly Saved[], incoming: readonly Saved[]) =>
  mergePatches(
    stored,
    incoming,
    stored.map(({ name }) => name),
  );

const entries = (kind: EntryKind, length: number, firstTime: number): HistoryEntry[] =>
  Array.from({ length }, (_, n) => ({
    id: `${firstTime + n}`,
    kind,
    text: `${firstTime + n}`,
    time: firstTime + n,
  }));

test("a patch whose name is taken gets a number that none of the backup's others has", () => {
  const { added, renamed } = merge(
    [{ name: 'Ring', text: 'mine', time: 1 }],
    [
      { name: 'Ring', text: 'first', time: 2 },
      { name: 'Ring 2', text: 'second', time: 3 },
    ],
  );
  expect(added.map(({ name, text }) => [name, text])).toEqual([
    ['Ring 3', 'first'],
    ['Ring 2', 'second'],
  ]);
  expect(renamed).toEqual([{ from: 'Ring', to: 'Ring 3' }]);
});

test('a patch that has been renamed since is not added again, but one with another file is', () => {
  const patch = { name: 'Ring', text: 'a', time: 1, files: { kick: { id: 'one', size: 1 } } };
  expect(merge([{ ...patch, name: 'Halo' }], [patch])).toEqual({ added: [], renamed: [], present: 1 });
  expect(merge([{ ...patch, files: { kick: { id: 'two', size: 1 } } }], [patch]).added).toHaveLength(1);
});

test('for any two libraries, no text is lost, no name is used twice, and a second restore adds nothing', () => {
  const patch = fc.record({
    name: fc.constantFrom('a', 'a 2', 'a 3', 'a 2 2', 'b'),
    text: fc.constantFrom('x', 'y', 'z'),
    time: fc.integer({ min: 1, max: 3 }),
  });
  const library = fc.uniqueArray(patch, { selector: ({ name }) => name });
  fc.assert(
    fc.property(library, library, (stored, incoming) => {
      const after = [...stored, ...merge(stored, incoming).added];
      expect(new Set(after.map(({ name }) => name)).size).toBe(after.length);
      for (const { text } of incoming) expect(after.map((each) => each.text)).toContain(text);
      expect(merge(after, incoming).added).toEqual([]);
    }),
    { seed: 1815, numRuns: 5000 },
  );
});

test.each([0, 5000])(
  'history from the time %i fills the room that is left, newest first, and pushes nothing out',
  (time) => {
    const stored = entries('typed', 98, 1000);
    const incoming = [...entries('typed', 5, time), ...entries('deleted', 1, 9000), stored[0]];
    const { added, leftOut } = mergeHistory(stored, incoming, (entry) => entry);
    expect([added.map((entry) => entry.time), leftOut]).toEqual([[9000, time + 4, time + 3], 3]);
    expect(excessEntries([...stored, ...added])).toEqual([]);
    expect(mergeHistory([...stored, ...added], incoming, (entry) => entry).added).toEqual([]);
  },
);
