import { nearest } from '../../../compiler/spelling';
import { type Chapter, CHAPTERS, type ReferenceItem } from './entries';

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** How well one word of a query fits an entry: 0 for not at all. */
function fit(term: string, entry: ReferenceItem, { title }: Chapter): number {
  const name = entry.name.toLowerCase();
  const begins = (text: string): boolean => wordsOf(text).some((word) => word.startsWith(term));
  // Best first.
  const tests = [
    name === term,
    entry.signs?.some((sign) => sign.toLowerCase() === term),
    begins(name),
    name.includes(term),
    begins(title),
    wordsOf(entry.summary).includes(term),
    begins(entry.summary),
    nearest(term, [name]) !== undefined,
    entry.usage.toLowerCase().includes(term) || entry.parameters?.some(begins),
  ];
  const first = tests.findIndex(Boolean);
  return first < 0 ? 0 : 2 ** -first;
}

/** The entries that fit every word of the query, best first. */
export function search(query: string): ReferenceItem[] {
  const terms = query.toLowerCase().match(/\S+/g) ?? [];
  // A name may be typed as it is called: circle(.
  const bare = terms.map((term) => term.replace(/(?<=\w)\(.*/, ''));
  return CHAPTERS.flatMap((chapter) =>
    chapter.entries.map((entry) => ({
      entry,
      score: bare.reduce((product, term) => product * fit(term, entry, chapter), 1),
    })),
  )
    .filter(({ score }) => score > 0)
    .sort((first, second) => second.score - first.score)
    .map(({ entry }) => entry);
}
