import { type Text, WrongKind } from '../../graph/value';
import { type Fix, replace, type Span } from '../../syntax/diagnostic';
import type { Parameter } from '../parameters';

/** Text with the place where it is written, so that a message can point into it. */
export const placedText = (kind: string, wanted = `a ${kind} in quotes`): Parameter<Text> => ({
  kind,
  quoted: true,
  read(value, span, subject) {
    if (value.type !== 'string') throw new WrongKind(span, subject, wanted, value);
    return value;
  },
});

/** Where part of a string stands in the patch. With an escape in it, that is only known of the whole. */
export function inPatch({ text, span }: Text, { start, end }: Span): Span {
  const plain = span.end - span.start === text.length + 2 && end > start;
  return plain ? { ...span, start: span.start + 1 + start, end: span.start + 1 + end } : span;
}

/** A fix for part of a string, as one for the patch. */
export function fixInPatch(source: Text, fix: Fix): Fix {
  const span = inPatch(source, fix);
  if (span !== source.span) return replace(span, fix.text, fix.title);
  const mended = source.text.slice(0, fix.start) + fix.text + source.text.slice(fix.end);
  return replace(span, `"${mended.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`, fix.title);
}
