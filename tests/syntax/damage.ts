import fc from 'fast-check';
import { BUILTINS } from '../../src/library';

const patches = fc.constantFrom(...[...BUILTINS.values()].map(({ example }) => example));
const SCRAPS = [
  ...'()[]{},.:;"\'\\\n\r\t\0-+*/%^&|<>=!?#°π−“\u200B\uFEFF\uD83D',
  ...'|> => .. /* // if then else not 0 -0 1e308 1e999 0/0 1e9 [] () .x "" dB kHz'.split(' '),
  ...BUILTINS.keys(),
];
const cuts = fc.record({
  place: fc.nat(),
  length: fc.nat(3),
  whole: fc.boolean(),
  scrap: fc.oneof(
    fc.constantFrom('', ...SCRAPS),
    patches.map((patch) => `(${patch})`),
    fc.string({ unit: 'binary', maxLength: 2 }),
  ),
});

/** Puts a scrap in the place of a few characters, or of one whole word or number. */
function damage(text: string, { place, length, whole, scrap }): string {
  const words = [...text.matchAll(/[\w.]+/g)];
  const word = whole ? words[place % words.length] : undefined;
  const start = word?.index ?? place % (text.length + 1);
  return text.slice(0, start) + scrap + text.slice(start + (word?.[0].length ?? length));
}

/** The built-ins' examples, each harmed in up to three places. */
export const damagedPatches = fc
  .tuple(patches, fc.array(cuts, { minLength: 1, maxLength: 3 }))
  .map(([patch, harm]) => harm.reduce(damage, patch));
