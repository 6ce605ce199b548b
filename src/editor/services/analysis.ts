import { isOffered, usesIn } from '../../compiler/linking/uses';
import { type Bindings, resolve } from '../../compiler/names';
import { BUILTINS } from '../../library';
import { LimitError, type Span } from '../../syntax/diagnostic';
import { Parser } from '../../syntax/parse';
import { children, type Definition, type Expression, type Name, type Statement } from '../../syntax/tree';
import { alone, type Sources } from './sources';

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

/** Of one text, or of all the files of a patch. A name that two kits define is bound to neither. */
export function analyse(given: string | Sources): Analysis {
  const { texts } = typeof given === 'string' ? alone(given) : given;
  const files = new Map([...texts].map(([file, text]) => [file, statementsOf(text, file)]));
  const bindings = new Map<Name, Name | undefined>();
  for (const [file, own] of files) {
    const offers = new Map<string, Name | undefined>();
    for (const path of new Set(usesIn(own, file).map(({ path }) => path))) {
      for (const { name } of (files.get(path) ?? []).filter((statement) => statement.kind === 'definition'))
        if (isOffered(name.name)) offers.set(name.name, offers.has(name.name) ? undefined : name);
    }
    const lookup = { has: (name: string) => offers.has(name) || BUILTINS.has(name), get: () => undefined };
    for (const [node, binder] of resolve(own, lookup).bindings)
      bindings.set(node, binder ?? offers.get(node.name));
  }
  const statements = [...files.values()].flat();
  const definitions = statements.filter((statement) => statement.kind === 'definition');
  return {
    statements,
    nodes: statements.flatMap(({ value }) => within(value)),
    bindings,
    definitions: new Map(definitions.map((definition) => [definition.name, definition])),
  };
}

export const contains = (outer: Span, inner: Span): boolean =>
  outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;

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

const parsers = new Map<string | undefined, Parser>();

/** Nothing is read of a patch that is past the limits. */
function statementsOf(text: string, file: string | undefined): readonly Statement[] {
  const parser = parsers.get(file) ?? new Parser({ file });
  parsers.set(file, parser);
  try {
    return parser.parse(text).statements;
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
}
