import type { Entry, Kind } from './storage/format';

const LINES = 2;
const LINE_LENGTH = 120;

const KIND_TITLES: Record<Kind, string> = {
  typed: 'Typed',
  checkpoint: 'While typing',
  opened: 'Opened',
  linked: 'From a link',
  overwritten: 'Saved over',
  deleted: 'Deleted',
};

export const titleOf = ({ kind, origin }: Entry): string =>
  origin ? `${origin.name} · ${KIND_TITLES[kind].toLowerCase()}` : KIND_TITLES[kind];

/** A few lines of a text. Versions of one patch start alike, so lines that `other` has are passed over. */
export function excerpt(text: string, other = ''): string {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const shared = new Set(other.split('\n'));
  const start = Math.max(
    0,
    lines.findIndex((line) => !shared.has(line)),
  );
  return lines
    .slice(start, start + LINES)
    .map((line) => line.trim().slice(0, LINE_LENGTH))
    .join('\n');
}

/** The hour if it is today, and otherwise the day. */
export function when(time: number): string {
  const [then, now] = [new Date(time), new Date()];
  if (then.toDateString() === now.toDateString()) return then.toLocaleTimeString([], { timeStyle: 'short' });
  const year = then.getFullYear() === now.getFullYear() ? undefined : 'numeric';
  return then.toLocaleDateString([], { day: 'numeric', month: 'short', year });
}
