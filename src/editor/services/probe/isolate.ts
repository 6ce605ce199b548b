import type { Span } from '../../../syntax/diagnostic';
import { outlineOf } from '../../../syntax/outline';
import type { Name } from '../../../syntax/tree';
import { analyse, type Analysis, contains, needs } from '../analysis';

/** An expression taken out of its patch. */
export interface Isolated {
  /** All that it needs, and nothing else: a mistake or a heavy shape elsewhere makes no difference. */
  readonly definitions: string;
  readonly expression: string;
}

/**
 * What a span of a patch stands for. The name of a function stands for its call, and a call after `|>`
 * for all that leads up to it. There is nothing for what has no value alone, such as a parameter.
 */
export function isolate(text: string, selected: Span): Isolated | undefined {
  const analysis = analyse(text);
  const { statements, nodes, bindings, definitions } = analysis;
  const span = widen(analysis, text, selected);
  const home = span && statements.find((statement) => contains(statement, span));
  if (!span || !home) return undefined;

  const own = home.kind === 'definition' ? home.name : undefined;
  const named = own?.start === span.start ? own : undefined;
  const names = named
    ? [named]
    : nodes.filter((node): node is Name => node.kind === 'name' && contains(span, node));
  const binders = names.flatMap((name) => bindings.get(name) ?? []);
  if (binders.some((binder) => !definitions.has(binder) && !contains(span, binder))) return undefined;

  // A clock does not drive its own definition.
  const clocks = [...definitions.values()]
    .map(({ name }) => name)
    .filter((name) => /^(freq|bpm)$/.test(name.name) && name !== own);
  const needed = [...needs(analysis, [...names, ...clocks])];
  // Within its own definition a name means the built-in, which it would not if the definition came along.
  const shadowed = !named && names.some((name) => name.name === own?.name && !bindings.get(name));
  if (shadowed && needed.some(({ name }) => name === own)) return undefined;

  const written = ({ start, end }: Span): string => text.slice(start, end);
  return { definitions: needed.map(written).join('\n'), expression: written(named ?? span) };
}

/** The whole tokens that are selected, and as much round them as gives them their meaning. */
function widen({ nodes }: Analysis, text: string, selected: Span): Span | undefined {
  const outline = outlineOf(text);
  const touched = outline
    .tokensAt(selected)
    .filter(({ start, end }) => start < selected.end && end > selected.start);
  const [first, last] = [touched[0], touched.at(-1)];
  if (!first || !last || first.start < selected.start || last.end > selected.end) return undefined;

  const starts = nodes.filter(({ start }) => start === first.start);
  const isHead = outline.statementAt(first.start)?.name?.start === first.start;
  // Labels, fields and parameters begin no expression.
  if (!isHead && starts.every(({ kind, end }) => kind === 'function' && end > last.end)) return undefined;
  const call = starts.find((node) => node.kind === 'call' && node.callee.kind === 'name');
  if (call?.kind !== 'call') return { start: first.start, end: last.end };
  return { start: Math.min(first.start, call.args[0]?.start ?? Infinity), end: Math.max(last.end, call.end) };
}
