import { expect, test } from 'vitest';
import type { EntryKind, HistoryEntry } from '../../../src/features/library/storage/format';
import { excessEntries } from '../../../src/features/library/storage/history';

const entry = (kind: EntryKind, time: number, text = `circle(${time})`): HistoryEntry => ({
  id: `${kind}${time}`,
  kind,
  text,
  time,
});
const times = (entries: HistoryEntry[]): number[] => entries.map(({ time }) => time).sort((a, b) => a - b);
const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);

test('the oldest of a kind go, and no other kind pays for it', () => {
  const opened = upTo(500).map((time) => entry('opened', time));
  expect(times(excessEntries([entry('typed', 0), entry('deleted', 0), ...opened]))).toEqual(upTo(450));
});

test('a text is kept once, at its latest', () => {
  expect(
    times(excessEntries([entry('typed', 1, 'a'), entry('typed', 2, 'b'), entry('typed', 3, 'a')])),
  ).toEqual([1]);
});

test('long texts are bounded by their size', () => {
  const long = upTo(10).map((time) => entry('typed', time, String(time).padEnd(250_000)));
  expect(times(excessEntries(long))).toEqual([1, 2]);
});

test('one huge paste is kept, and pushes out nothing', () => {
  expect(excessEntries([entry('typed', 1), entry('typed', 2, 'x'.repeat(9_000_000))])).toEqual([]);
});

const withFile = (time: number, id: string, text?: string): HistoryEntry => ({
  ...entry('typed', time, text),
  files: { 'take.wav': { id, size: 100e6 } },
});

test('files are bounded by their size, and one that many entries name counts once', () => {
  expect(excessEntries(upTo(50).map((time) => withFile(time, 'same')))).toEqual([]);
  expect(
    times(excessEntries([entry('typed', 0), ...upTo(5).map((time) => withFile(time, `${time}`))])),
  ).toEqual([1, 2, 3]);
});

test('the same text with another file is no repeat', () => {
  expect(excessEntries([withFile(1, 'old', 'a'), withFile(2, 'new', 'a')])).toEqual([]);
});
