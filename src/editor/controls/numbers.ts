import type { Span } from '../../syntax/diagnostic';
import { type Leaf, type Node, type Outline, outlineOf } from '../../syntax/outline';
import type { Token } from '../../syntax/tokens';
import { binderOf } from '../resolve';
import { definedNames } from './calls';
import { amountOf, HIGHEST_NOTE, minusOf, NOTE, readLiteral, spellNote } from './literal';

/** A number in the text, with its sign and any brackets that the sign needs. */
export interface WrittenNumber extends Span {
  /** The text for so many steps of its last digit. Tenths of a step add a digit. */
  after(steps: number): string;
}

/** The number that an offset is in or next to. */
export function numberAt(text: string, offset: number): WrittenNumber | undefined {
  const outline = outlineOf(text);
  const index = outline.indexBefore(offset + 1);
  // The offset may be on the bracket or the sign before the digits, or just after either.
  for (const near of [index, index - 1, index + 1, index + 2, index - 2]) {
    const token = outline.tokens[near];
    const number = token && numberOf(outline, token);
    if (number && number.start <= offset && offset <= number.end) return number;
  }
  return undefined;
}

function isBaseOfPower({ tree }: Leaf, node: Node): boolean {
  const parent = tree.parents.get(node);
  return parent?.kind === 'chain' && parent.operators[0] === '^' && parent.operands.at(-1) !== node;
}

function numberOf(outline: Outline, token: Token): WrittenNumber | undefined {
  const { text } = outline;
  const unit = readLiteral(token.text)?.unit;
  const place = unit === undefined ? undefined : outline.placeOf(token);
  if (!place) return undefined;
  if (unit === NOTE)
    return binderOf(outline, place) === 'outside' ? noteOf(token, definedNames(text)) : undefined;

  const { leaf } = place;
  const [parent, outer] = place.ancestors;
  // The sign of a level is in its leaf. In -2^2 the sign is the power's, so it is no parent of the number.
  const signed = parent?.kind === 'negate' && unit !== 'dB' ? parent : leaf;
  const negative = /^. *$/.test(text.slice(signed.start, token.start));
  const bracketed = negative && signed === parent && outer?.kind === 'group' && isBaseOfPower(place, outer);
  const isBase = bracketed || (unit !== 'dB' && isBaseOfPower(place, leaf));
  const { start, end } = bracketed ? outer : negative ? signed : token;

  const [, whole, fraction = '', suffix] = /^(\d*)(?:\.(\d+))?(.*)$/.exec(token.text)!;
  const minus = negative ? minusOf(text.slice(signed.start, token.start)) : '-';
  // Without its sign, the number in `then-1` would become part of the word.
  const gap = /\p{XID_Continue}/u.test(text[start - 1] ?? '') ? ' ' : '';
  return {
    start,
    end,
    after(steps) {
      const tenths = BigInt(Math.round(steps * 10));
      if (tenths === 0n) return text.slice(start, end);
      const sum = BigInt(whole! + fraction) * (negative ? -10n : 10n) + tenths;
      const size = sum < 0n ? -sum : sum;
      const digits =
        size % 10n === 0n ? pointed(size / 10n, fraction.length) : pointed(size, fraction.length + 1);
      if (sum >= 0n) return gap + digits + suffix!;
      return isBase ? `(${minus}${digits}${suffix!})` : minus + digits + suffix!;
    },
  };
}

function pointed(count: bigint, decimals: number): string {
  const digits = String(count).padStart(decimals + 1, '0');
  return decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

function noteOf({ start, end, text }: Token, taken: ReadonlySet<string>): WrittenNumber {
  const semitone = Math.round(amountOf(readLiteral(text)!.value, NOTE));
  const after = (steps: number): string =>
    spellNote(Math.min(Math.max(semitone + Math.round(steps), 0), HIGHEST_NOTE), text, taken);
  return { start, end, after };
}
