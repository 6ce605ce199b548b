// Decides which steps of a pattern open a gate, and warns where the result is probably not what the user meant.
import type { Signal } from '../../graph/signal';
import type { Text } from '../../graph/value';
import { replace, type Span, spanning } from '../../syntax/diagnostic';
import type { Word } from '../../syntax/pattern';
import { spacedGrid } from '../../syntax/pattern-mistakes';
import type { Context } from '../builtin';
import { fixInPatch, inPatch } from '../kernels/quoted';
import { numberIn } from './words';

/** A pattern of nothing but x, 1, t, 0 and f is a row of switches, in which 0 and f are off. With no x or t, a capital F is a note. */
export function opens(words: readonly Word[]): boolean[] {
  const all = words.map(({ text }) => text).join(' ');
  const switches = /^[x1t0f]( [x1t0f])*$/i.test(all) && (/[xt]/i.test(all) || !all.includes('F'));
  return words.map(({ text }) => !switches || !/^[0f]$/i.test(text));
}

interface Gate {
  readonly source: Text;
  readonly words: readonly Word[];
  /** The span of the call's argument. */
  readonly argument: Span;
  readonly warn: Context['warn'];
}

const startOf = ({ file = '', start }: Span): string => `${file}:${start}`;

const keyOf = ({ text }: Text): string => text.trim().replace(/\s+/g, ' ');

/** The patterns of one patch. They are checked once it is all built, since a gate may come before its tune. */
class Patterns {
  readonly tunes = new Map<string, Text>();
  readonly gates = new Map<string, Gate>();

  readonly review = (outputs: readonly Signal[]): Signal[] => {
    for (const gate of this.gates.values()) {
      const tune = this.tunes.get(keyOf(gate.source));
      if (tune) checkAgainst(tune, gate);
      else checkAlone(gate);
    }
    return [...outputs];
  };
}

const newPatterns = (): Patterns => new Patterns();

export function noteTune(source: Text, { once }: Context): void {
  once(newPatterns).tunes.set(keyOf(source), source);
}

export function noteGate(
  source: Text,
  words: readonly Word[],
  { once, lastly, spanOf, warn }: Context,
): void {
  const { gates, review } = once(newPatterns);
  const argument = spanOf('pattern');
  gates.set(`${startOf(argument)} ${startOf(source.span)}`, { source, words, argument, warn });
  lastly(review);
}

/** Rewrites each of `words`, and returns the span from the first to the last with its new text. */
function rewritten({ text }: Text, words: readonly Word[], rewrite: (word: Word) => string): [Span, string] {
  const parts = words.map((word, i) => rewrite(word) + text.slice(word.end, words[i + 1]?.start ?? 0));
  return [spanning(words[0]!, words.at(-1)!), parts.join('')];
}

function checkAgainst(tune: Text, { source, words, argument, warn }: Gate): void {
  const skipped = words[opens(words).indexOf(false)];
  if (!skipped) return;
  const message = `gate takes "${skipped.text}" for a rest here, but it is a step of the tune that has the same pattern.`;
  // Another spelling of the same step, which is not read as a switch.
  const same = skipped.text === '0' ? '0.0' : 'f3';
  if (startOf(tune.span) === startOf(source.span)) {
    warn(
      argument,
      `${message} To strike it, write it as ${same}.`,
      fixInPatch(source, replace(skipped, same)),
    );
    return;
  }
  // Random choices are seeded by the text, so a gate with different words would no longer agree with its tune.
  if (/[?|]/.test(source.text)) {
    warn(argument, `${message} To strike it, write it as ${same} in both.`);
    return;
  }
  const fix = replace(...rewritten(source, words, () => 'x'), 'Strike every step');
  warn(argument, `${message} To strike every step, write each as x.`, fixInPatch(source, fix));
}

function checkAlone({ source, words, warn }: Gate): void {
  const grids = words.filter(({ text }) => spacedGrid(text));
  const numbers = words.map(numberIn);
  // If it has other numbers, it is a row of frequencies, such as 110 220.
  if (grids.length > 0 && words.every((word, i) => !numbers[i] || /^[01]+$/.test(word.text))) {
    const isWhole = words.length === 1 && source.text.trim().length === grids[0]!.end - grids[0]!.start;
    const [span, steps] = rewritten(source, grids, ({ text }) =>
      isWhole ? spacedGrid(text)! : `[${spacedGrid(text)!}]`,
    );
    const message = `"${grids[0]!.text.slice(0, 32)}" is one step, and so one hit. Put spaces between steps, and write a rest as ~.`;
    warn(inPatch(source, span), message, fixInPatch(source, replace(span, steps, 'Space the steps')));
    return;
  }
  // Among other whole numbers, 0 is a degree of a scale. Among other notes, f is a note.
  const isTune = numbers.every((number) => Number.isInteger(number));
  const open = opens(words);
  const off = words.filter(
    ({ text }, i) => open[i] && (numbers[i] === 0 ? !isTune : /^(o|off|false|rest|r|no)$/i.test(text)),
  );
  if (off.length === 0 || off.length === words.length) return;
  const [span, rests] = rewritten(source, off, () => '~');
  const message = `"${off[0]!.text}" opens the gate here, as any word does. A rest is written ~.`;
  warn(inPatch(source, span), message, fixInPatch(source, replace(span, rests, 'Write ~')));
}
