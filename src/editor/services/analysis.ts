import { type Bindings, resolve } from '../../compiler/names';
import { BUILTINS } from '../../library';
import { LimitError, type Span } from '../../syntax/diagnostic';
import { Parser } from '../../syntax/parse';
import { children, type Definition, type Expression, type Name, type Statement } from '../../syntax/tree';

/** A whole patch as the compiler reads it. Making one matches every statement, so it belongs in the worker. */
export interface Analysis {
  /** Those that parse. */
  readonly statements: readonly Statement[];
  /** Every expression in them, each before its parts. */
  readonly nodes: readonly Expression[];
  readonly bindings: Bindings;
  /** By the name that each defines, which is what `bindings` gives. */
  readonly definitions: ReadonlyMap<Name | undefined, Definition>;
}

export function analyse(text: string): Analysis {
  const statements = statementsOf(text);
  const definitions = statements.filter((statement) => statement.kind === 'definition');
  return {
    statements,
    nodes: statements.flatMap(({ value }) => within(value)),
    bindings: resolve(statements, BUILTINS).bindings,
    definitions: new Map(definitions.map((definition) => [definition.name, definition])),
  };
}

export const contains = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

const namesIn = (node: Expression): Name[] => within(node).filter((part) => part.kind === 'name');

/** The definitions that some names use, directly or through others. */
export function needs({ bindings, definitions }: Analysis, names: readonly Name[]): Set<Definition> {
  const meant = (name: Name): Definition[] => {
    const definition = definitions.get(bindings.get(name) ?? name);
    return definition ? [definition] : [];
  };
  const needed = new Set(names.flatMap(meant));
  for (const { value } of needed) for (const next of namesIn(value).flatMap(meant)) needed.add(next);
  return needed;
}

function within(node: Expression): Expression[] {
  return [node, ...children(node).flatMap(within)];
}

const parser = new Parser();

/** Nothing is read of a patch that is past the limits. */
function statementsOf(text: string): readonly Statement[] {
  try {
    return parser.parse(text).statements;
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
}
