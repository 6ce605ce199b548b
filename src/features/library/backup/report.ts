// What the user is told of a backup that was made or restored.
import type { Backup } from './format';
import type { Restored } from './restore';

/** Names that are given in full. Any more are counted. */
const MOST_NAMED = 3;

const count = (number: number, one: string, many = `${one}s`): string =>
  `${number} ${number === 1 ? one : many}`;
const patchCount = (number: number): string => count(number, 'patch', 'patches');
const list = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);
const sentences = (...all: (string | false)[]): string => all.filter(Boolean).join(' ');

function some(items: readonly string[]): string {
  const more = items.length - MOST_NAMED;
  return list(more > 0 ? [...items.slice(0, MOST_NAMED), `${more} more`] : items);
}

const amounts = (patches: number, texts: number): string =>
  list([
    ...(patches > 0 ? [patchCount(patches)] : []),
    ...(texts > 0 ? [count(texts, 'history entry', 'history entries')] : []),
  ]);

export const reportBackup = (
  { patches, history, editor }: Backup,
  fileName: string,
  missing: readonly string[],
): string =>
  sentences(
    `Put ${amounts(patches.length, history.length + (editor ? 1 : 0))} in ${fileName}.`,
    missing.length > 0 && `It lacks ${some(missing)}, which the browser no longer has.`,
  );

export function reportRestore({ patches, history }: Restored): string {
  const { added, renamed, present } = patches;
  const restored = amounts(added.length, history.added.length);
  if (!restored && history.leftOut === 0) return 'All that is in this backup is here already.';
  const names = renamed.map(({ from, to }) => `“${from}” is now “${to}”`);
  return sentences(
    restored !== '' && `Restored ${restored}.`,
    present > 0 && `${patchCount(present)} ${present === 1 ? 'was' : 'were'} here already.`,
    renamed.length > 0 &&
      `${renamed.length === 1 ? 'A name was' : 'Some names were'} taken, so the backup's ${some(names)}.`,
    history.leftOut > 0 &&
      `The history has no room for ${count(history.leftOut, 'entry', 'entries')}, which you can read by unzipping the backup.`,
  );
}
