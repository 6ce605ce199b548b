// What each kind of slip costs. The likelier it is, the less.
const DOUBLED = 0.5;
const SOUNDS_ALIKE = 0.5;
const SLIP = 1;
const ANY_LETTER = 1.5;
/** Added when the first letter differs, which is the one that people seldom get wrong. */
const FIRST_LETTER = 0.5;

const KEYBOARD = ['1234567890', 'qwertyuiop', 'asdfghjkl', 'zxcvbnm'];
const SOUNDS = ['ck', 'cs', 'sz', 'iy'];
const LONGEST_WORD = 40;

/** Each row of keys is set half a key to the right of the one above. */
const KEYS = new Map(
  KEYBOARD.flatMap((keys, row) => Array.from(keys, (key, i) => [key, [i + row / 2, row]] as const)),
);

function areNeighbours(one = '', other = ''): boolean {
  const [first, second] = [KEYS.get(one), KEYS.get(other)];
  return Boolean(
    first && second && Math.abs(first[0] - second[0]) <= 1 && Math.abs(first[1] - second[1]) <= 1,
  );
}

function costOfChange(typed: string, meant: string): number {
  if (typed === meant) return 0;
  if (SOUNDS.some((pair) => pair.includes(typed) && pair.includes(meant))) return SOUNDS_ALIKE;
  // A letter from another layout, or one with an accent, says nothing about where the finger was.
  return areNeighbours(typed, meant) || !KEYS.has(typed) ? SLIP : ANY_LETTER;
}

function costOfExtra(typed: string, i: number): number {
  if (typed[i] === typed[i - 1]) return DOUBLED;
  const isPlural = typed[i] === 's' && i === typed.length - 1;
  return isPlural || areNeighbours(typed[i], typed[i - 1]) || areNeighbours(typed[i], typed[i + 1])
    ? SLIP
    : ANY_LETTER;
}

/** The cost of the slips that turn one word into another, a swap of neighbours counting as one (Damerau, 1964). */
function distance(typed: string, meant: string, allowed: number): number {
  const rows = [Array.from({ length: meant.length + 1 }, (_, j) => j * SLIP)];
  for (let i = 1; i <= typed.length; i++) {
    const [above, extra] = [rows[i - 1]!, costOfExtra(typed, i - 1)];
    const row = [above[0]! + extra];
    for (let j = 1; j <= meant.length; j++) {
      const swapped = i > 1 && j > 1 && typed[i - 1] === meant[j - 2] && typed[i - 2] === meant[j - 1];
      row.push(
        Math.min(
          above[j]! + extra,
          row[j - 1]! + (meant[j - 1] === meant[j - 2] ? DOUBLED : SLIP),
          above[j - 1]! + costOfChange(typed[i - 1]!, meant[j - 1]!),
          swapped ? rows[i - 2]![j - 2]! + SLIP : Infinity,
        ),
      );
    }
    if (Math.min(...above, ...row) > allowed) return Infinity;
    rows.push(row);
  }
  const beginsAlike =
    typed[0] === meant[0] ||
    (typed.length > 3 && typed[0] === meant[1] && typed[1] === meant[0]) ||
    !KEYS.has(typed[0]!);
  return rows[typed.length]![meant.length]! + (beginsAlike ? 0 : FIRST_LETTER);
}

/** The candidates that `word` may be a slip for, the likeliest first. The shorter a word, the closer they must be. */
export function near(word: string, candidates: Iterable<string>): string[] {
  if (word.length > LONGEST_WORD) return [];
  const allowed = word.length < 3 ? 0 : word.length < 5 ? 1 : word.length < 8 ? 1.5 : 2.5;
  return [...new Set(candidates)]
    .filter(({ length }) => Math.abs(length - word.length) <= 2)
    .map((candidate) => ({ candidate, cost: distance(word.toLowerCase(), candidate.toLowerCase(), allowed) }))
    .filter(({ cost }) => cost <= allowed)
    .sort((first, second) => first.cost - second.cost)
    .map(({ candidate }) => candidate);
}

export const nearest = (word: string, candidates: Iterable<string>): string | undefined =>
  near(word, candidates)[0];
