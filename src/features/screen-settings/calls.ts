import { perText } from '../../editor/controls/calls';
import { readLiteral } from '../../editor/controls/literal';
import { bindArguments, callOf, usesOfBuiltin } from '../../editor/resolve';
import { screen } from '../../library/families/screen';
import type { Span } from '../../syntax/diagnostic';
import type { Leaf, Outline, SourceStatement } from '../../syntax/outline';
import type { Argument, Call, Expression } from '../../syntax/tree';

/** A number or a word, as it is written. */
export interface WrittenValue extends Span {
  readonly value: number | string;
  readonly unit: string;
}

/** `name: value`. The span is the value's. */
export interface WrittenSetting extends Span {
  readonly name: string;
  readonly node: Argument;
  /** One for a number or a word, two for a point, and none for any other expression. */
  readonly parts: readonly WrittenValue[];
}

/** A statement that is one well-formed `screen(...)`. */
export interface ScreenCall {
  readonly statement: SourceStatement;
  readonly node: Call;
  readonly settings: readonly WrittenSetting[];
}

export interface Calls {
  /** In the order of the text. What the last to give a setting says is what holds. */
  readonly calls: readonly ScreenCall[];
  /** The patch also reaches `screen` through a name or a function. `calls` are then only those that end it. */
  readonly indirect: boolean;
  /** Why nothing can be written. */
  readonly obstacle: 'redefined' | 'unfinished' | undefined;
}

/** The `screen` calls of a text that need not compile. */
export const screenCallsIn = perText((outline): Calls => {
  if (outline.definitions.has('screen')) return { calls: [], indirect: false, obstacle: 'redefined' };
  const uses = usesOfBuiltin(outline, 'screen');
  const calls = uses.flatMap((use) => wholeCall(outline, use) ?? []);
  const direct = new Set(calls.map(({ statement }) => statement));
  const others = uses.filter(({ statement }) => !direct.has(statement));
  if (others.length === 0) return { calls, indirect: false, obstacle: undefined };
  // A call that is being typed looks like one of these, and so does a call after a bracket left open.
  const unfinished =
    others.some(({ statement, leaf }) => leaf.start === statement.start) ||
    outline.statements.some((statement) => statement.unfinished);
  const lastOther = outline.statements.findLast((statement) => !direct.has(statement))!;
  return {
    calls: calls.filter(({ statement }) => statement.start > lastOther.start),
    indirect: true,
    obstacle: unfinished ? 'unfinished' : undefined,
  };
});

function wholeCall(outline: Outline, use: Leaf): ScreenCall | undefined {
  const [node, { statement, tree }] = [callOf(use), use];
  if (!node || tree.root.value !== node || statement.name || tree.repaired) return undefined;
  if (node.args.some(({ label }) => !label)) return undefined;
  const settings = [...bindArguments(screen.params!, node.args)].map(([argument, name]): WrittenSetting => {
    const { value } = argument;
    const items = value.kind === 'point' && value.items.length === 2 ? value.items : [value];
    const parts = items.map((item) => partOf(outline, item));
    const plain = parts.every((part) => part !== undefined);
    return { name, node: argument, start: value.start, end: value.end, parts: plain ? parts : [] };
  });
  return { statement, node, settings };
}

function partOf({ text, definitions }: Outline, node: Expression): WrittenValue | undefined {
  const { start, end } = node;
  if (node.kind === 'string') return { start, end, value: node.value, unit: '' };
  const literal =
    node.kind === 'name' && definitions.has(node.name) ? undefined : readLiteral(text.slice(start, end));
  return literal && { start, end, value: literal.value, unit: literal.unit };
}
