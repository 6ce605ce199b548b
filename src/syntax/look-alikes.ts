// Text with a notation of its own is pasted from the same places as code is. These keep every character in its place.

const SIGNS: readonly (readonly [RegExp, string])[] = [
  [/[−–‐‑‒⁃˗➖]/g, '-'],
  [/[➕˖⁺]/g, '+'],
  [/[×∗⁎]/g, '*'],
  [/[÷∕⁄]/g, '/'],
  [/[∼˜〜]/g, '~'],
  [/[∣│¦]/g, '|'],
  [/[‹⟨〈]/g, '<'],
  [/[›⟩〉]/g, '>'],
  [/♯/g, '#'],
  [/♭/g, 'b'],
  [/\p{Zs}/gu, ' '],
];

/** The small and the full-width forms, which East Asian keyboards type. */
const WIDE = /[\uFE50-\uFE6B\uFF01-\uFF5E]/g;

/** Cyrillic, and then Greek. */
const FOREIGN = 'аеосхАВЕОСТХ' + 'οχΑΒΕΟΤΧϜ';
const LATIN = 'aeocxABEOCTX' + 'oxABEOTXF';

export const plainSigns = (text: string): string =>
  SIGNS.reduce(
    (plain, [pattern, sign]) => plain.replace(pattern, sign),
    text.replace(WIDE, (wide) => wide.normalize('NFKC')),
  );

export const latinLetters = (text: string): string =>
  text.replace(/[\u0370-\u04FF]/g, (letter) => LATIN[FOREIGN.indexOf(letter)] ?? letter);

/** A character as a message can show it. One that is not ASCII may look like one that is, or not be seen at all. */
export function showCharacter(character: string): string {
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  if (/^[\p{C}\p{M}]/u.test(character)) return `The character ${code}`;
  return /^[!-~]/.test(character) ? `"${character}"` : `"${character}" (${code})`;
}
