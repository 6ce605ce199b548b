// What the timeline calls sections and keys.
import { binderOf } from '../../editor/resolve';
import { SourceStatement } from '../../syntax/outline';
import { children, type Expression } from '../../syntax/tree';
import { type PatchText, type Source, textOf, type WrittenCall } from './source';

/** Characters. A formula that is no longer is its own name. */
const SHORT = 12;
const FILE_STEM = /([^/\s]+)\.[a-z]\w{1,3}$/i;
/** A line with one of these draws nothing. */
const UNDRAWN = /^(hear|screen|beam)$/;

interface Word {
  readonly text: string;
  /** Whether the user chose it for a shape, a sound or a file, so that it says more than a function's name. */
  readonly isOwn: boolean;
}

function definitionOf(text: PatchText, source: Source, node: Expression): Expression | undefined {
  const { outline } = source;
  const place = node.kind === 'name' ? outline.placeOf(outline.tokenAt(node.start)) : undefined;
  const binder = place && binderOf(outline, place);
  if (binder instanceof SourceStatement) return binder.treeAt(binder.start)?.root.value;
  const found = text.trace(source, node);
  return found.source === source ? undefined : found.value;
}

/** The words of an expression, the most telling first: what a function is given comes before the function. */
function wordsOf(text: PatchText, source: Source, node: Expression): Word[] {
  if (node.kind === 'string') {
    const stem = FILE_STEM.exec(node.value)?.[1];
    return stem ? [{ text: stem, isOwn: true }] : [];
  }
  if (node.kind === 'name') {
    const kind = definitionOf(text, source, node)?.kind;
    return kind && kind !== 'number' ? [{ text: node.name, isOwn: kind !== 'function' }] : [];
  }
  if (node.kind !== 'call' || node.callee.kind !== 'name')
    return children(node).flatMap((child) => wordsOf(text, source, child));
  const given = node.args.flatMap(({ value }) => wordsOf(text, source, value));
  const callee = { text: node.callee.name, isOwn: false };
  return [...given.filter(({ isOwn }) => isOwn), callee, ...given.filter(({ isOwn }) => !isOwn)];
}

/** What one call has for each section. It has nothing for a number, or if its list is worked out. */
function namesIn(
  text: PatchText,
  call: WrittenCall,
  count: number,
): { names: (Word | undefined)[]; isPlain: boolean } {
  const list = call.args.get('sections');
  const found = list && text.trace(call.source, list);
  if (found?.value.kind !== 'list' || found.value.items.length !== count)
    return { names: [], isPlain: false };
  const [{ source }, { items }] = [found, found.value];
  const words = items.map((item) => wordsOf(text, source, item));
  const sets = words.map((each) => new Set(each.map((word) => word.text)));
  const names = items.map((item, i): Word | undefined => {
    if (item.kind === 'name') return { text: item.name, isOwn: !!definitionOf(text, source, item) };
    // A word that every section has tells none from another.
    const word = words[i]!.find((each) => count === 1 || !sets.every((set) => set.has(each.text)));
    const written = textOf(source.outline, item);
    const isShort = written.length <= SHORT && words[i]!.length > 0;
    return isShort && !(word && item.kind === 'call') ? { text: written, isOwn: !!word?.isOwn } : word;
  });
  return {
    names,
    isPlain:
      items.every(({ kind }) => kind === 'name') && names.some((name) => name!.text !== names[0]!.text),
  };
}

/** How many definitions lie between each statement and a line that is drawn. One that is only heard is left out. */
function stepsFromScreen(text: PatchText): Map<SourceStatement, number> {
  const outlines = text.sources.map(({ outline }) => outline);
  const drawn = outlines
    .flatMap(({ statements }) => statements)
    .filter(({ name, tokens }) =>
      name ? /^[xy]$/.test(name.name) : !tokens.some((token) => UNDRAWN.test(token.text)),
    );
  const steps = new Map(drawn.map((statement) => [statement, 0]));
  for (const [{ tokens }, count] of steps)
    for (const token of tokens) {
      const next = outlines
        .find(({ definitions }) => definitions.has(token.text))
        ?.definitions.get(token.text);
      if (next && !steps.has(next)) steps.set(next, count + 1);
    }
  return steps;
}

/**
 * The best name for each section of some calls that share their bars, if any has one. A list of nothing but names
 * comes first, and then the call that is nearest to what is drawn.
 */
export function sectionNames(
  text: PatchText,
  calls: readonly WrittenCall[],
  count: number,
): (string | undefined)[] {
  const steps = calls.length > 1 ? stepsFromScreen(text) : undefined;
  const lists = calls
    .map((call) => ({ ...namesIn(text, call, count), steps: steps?.get(call.statement) ?? steps?.size ?? 0 }))
    .sort((p, q) => Number(q.isPlain) - Number(p.isPlain) || p.steps - q.steps);
  return Array.from({ length: count }, (_, i) => {
    const offers = lists.flatMap(({ names }) => names[i] ?? []);
    return (offers.find(({ isOwn }) => isOwn) ?? offers[0])?.text;
  });
}

/** The definition that a call of `keys` is in, or else what it acts on in its section or its line. */
export function keysName(text: PatchText, call: WrittenCall | undefined): string {
  if (!call) return 'keys';
  const { statement, source, node, ancestors } = call;
  if (statement.name) return statement.name.name;
  const list = ancestors.find((each) => each.kind === 'list');
  const around =
    list?.kind === 'list'
      ? list.items.find(({ end }) => end >= node.end)
      : statement.treeAt(node.start)?.root.value;
  return (around && wordsOf(text, source, around).find(({ isOwn }) => isOwn)?.text) ?? 'keys';
}
