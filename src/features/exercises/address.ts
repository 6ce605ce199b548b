import { FormatError } from '../../formats/text';
import { END, VERSION as LINK_VERSION } from '../../link/digits';

/** The version of the address's format, and of the exercises that a seed gives. An address with no version is of version 1. */
const VERSION = '1';
const FIRST_SEED = 'bowditch';
const LONGEST_SEED = 60;

/** What follows the `#` on the page of exercises and on the worksheet. */
export interface Address {
  readonly seed: string;
  /** The link of a teacher's patch, which is then the only exercise. */
  readonly link?: string | undefined;
  /** The kind of exercise to begin at. */
  readonly kind?: string | undefined;
}

/** Only letters and digits count, so that a seed survives being read out, or the full stop after its link. */
export function seedOf(typed: string): string {
  const marks =
    typed
      .normalize('NFKC')
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]/gu) ?? [];
  return marks.slice(0, LONGEST_SEED).join('') || FIRST_SEED;
}

/** Reverses a link's digits, so that the playground cannot open it and show the answer. Doing it twice gives the link back. */
function reverseLink(link: string): string {
  const plain = link.replace(/[^\dA-Za-z]/g, '');
  const end = plain.indexOf(END);
  if (end < 0) return plain;
  const digits = Array.from(plain.slice(LINK_VERSION.length, end));
  return plain.slice(0, LINK_VERSION.length) + digits.reverse().join('') + END;
}

export function writeAddress({ seed = FIRST_SEED, link }: Partial<Address>): string {
  const fields: Record<string, string> = link === undefined ? { seed } : { patch: reverseLink(link) };
  return `#${new URLSearchParams({ v: VERSION, ...fields }).toString()}`;
}

/** Throws FormatError. */
export function readAddress(fragment: string): Address {
  // A link that was copied out of HTML has its ampersands escaped.
  const fields = new URLSearchParams(fragment.replace(/^#/, '').replaceAll('&amp;', '&'));
  const [version, seed, patch] = ['v', 'seed', 'patch'].map((name) => fields.get(name) ?? undefined);
  if (version !== undefined && parseInt(version) > Number(VERSION))
    throw new FormatError(
      `These exercises are from a newer Bowditch: they are of version ${parseInt(version)}, ` +
        `and this one has version ${VERSION}. Update Bowditch to open them.`,
    );
  // Falling back to the default set would look right, but would not be the set that the class has.
  if (version !== undefined && !seed && patch === undefined)
    throw new FormatError('This link is cut short. Ask for it again, whole.');
  return {
    seed: seedOf(seed ?? ''),
    link: patch === undefined ? undefined : reverseLink(patch),
    kind: [...fields].find(([, value]) => value === '')?.[0],
  };
}
