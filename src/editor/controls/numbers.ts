import type { Span } from '../../syntax/diagnostic';
import type { Token } from '../../syntax/tokens';
import { amountOf, HIGHEST_NOTE, minusOf, NOTE, readLiteral, spellNote } from './literal';
import { definedNames, statementsOf } from './words';

/** A number in the text, with its sign and any brackets that the sign needs. */
export interface WrittenNumber extends Span {
  /** The text for so many steps of its last digit. Tenths of a step add a digit. */
  after(steps: number): string;
}

/** The number that an offset is in or next to. */
export function numberAt(text: string, offset: number): WrittenNumber | undefined {
  const tokens = statementsOf(text).findLast(([first]) => first!.start <= offset) ?? [];
  const index = tokens.findLastIndex(({ start }) => start <= offset);
  // The offset may be on the bracket or the sign before the digits, or just after either.
  for (const near of [index, index - 1, index + 1, index + 2, index - 2]) {
    const number = tokens[near] && numberOf(tokens, near, text);
    if (number && number.start <= offset && offset <= number.end) return number;
  }
  return undefined;
}

const endsOperand = (token: Token | undefined): boolean =>
  token !== undefined && (['number', 'name', 'string'].includes(token.kind) || /^[)\]]$/.test(token.text));

function numberOf(tokens: readonly Token[], index: number, text: string): WrittenNumber | undefined {
  const token = tokens[index]!;
  const word = (by: number): string | undefined => tokens[index + by]?.text;
  const unit = readLiteral(token.text)?.unit;
  if (unit === undefined) return undefined;
  if (unit === NOTE) return word(-1) === '.' ? undefined : noteOf(token, definedNames(text));

  const hasSign =
    word(-1) === '-' &&
    !endsOperand(tokens[index - 2]) &&
    /^ *$/.test(text.slice(tokens[index - 1]!.end, token.start));
  const bracketed =
    hasSign && word(-2) === '(' && !endsOperand(tokens[index - 3]) && word(1) === ')' && word(2) === '^';
  // -2^2 is -(2^2), so there the sign is not the number's. The sign of a level always is.
  const isBase = unit !== 'dB' && (bracketed || word(1) === '^');
  const negative = hasSign && (bracketed || !isBase);
  const { start } = tokens[index - (negative ? 1 : 0) - (bracketed && isBase ? 1 : 0)]!;
  const { end } = tokens[index + (bracketed && isBase ? 1 : 0)]!;

  const [, whole, fraction = '', suffix] = /^(\d*)(?:\.(\d+))?(.*)$/.exec(token.text)!;
  const minus = negative ? minusOf(text.slice(tokens[index - 1]!.start, token.start)) : '-';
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

function noteOf({ start, end, text }: Token, taken: ReadonlySet<string>): WrittenNumber | undefined {
  if (taken.has(text)) return undefined;
  const semitone = Math.round(amountOf(readLiteral(text)!.value, NOTE));
  const after = (steps: number): string =>
    spellNote(Math.min(Math.max(semitone + Math.round(steps), 0), HIGHEST_NOTE), text, taken);
  return { start, end, after };
}
