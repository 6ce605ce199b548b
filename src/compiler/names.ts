import type { Builtins } from '../library/builtin';
import { CompileError, type Fault, faultOf, type Span } from '../syntax/diagnostic';
import { MAX_FAULTS } from '../syntax/limits';
import { children, type Definition, type Expression, type Name, type Statement } from '../syntax/tree';
import { noteFrequency } from '../syntax/units';

/** What a name stands for: where the patch binds it, or nothing for a built-in. */
export type Bindings = ReadonlyMap<Name, Name | undefined>;

export type BuiltinLookup = Pick<Builtins, 'has' | 'get'>;

export interface Resolved {
  readonly statements: readonly Statement[];
  /** Each after those that it uses. */
  readonly definitions: readonly Definition[];
  readonly bindings: Bindings;
  /** The places where each statement names a definition. */
  readonly uses: ReadonlyMap<Statement, readonly Name[]>;
  readonly builtins: BuiltinLookup;
  /** Whether it names a built-in that can read a file. */
  readonly mayReadFiles: boolean;
  readonly faults: readonly Fault[];
  /** Those of every file, if it has others. `patch` adds to them as it is built. */
  readonly allDefinitions?: ReadonlyMap<unknown, Definition>;
}

export interface ResolvedText extends Resolved {
  readonly text: string;
  /** The text of each other file, by its path. */
  readonly texts?: ReadonlyMap<string, string>;
}

/** What is written at a span, in whichever file. */
export const textAt = ({ text, texts }: ResolvedText, { start, end, file }: Span): string =>
  (file === undefined ? text : texts!.get(file)!).slice(start, end);

/** The parameters of one function. */
type Scope = ReadonlyMap<string, Name>;

export class UnknownName extends CompileError {
  /** `names` are the patch's own that can be seen from there, nearest first. */
  constructor(
    readonly node: Name,
    readonly names: readonly string[],
    readonly called: boolean,
    readonly statement: Span,
  ) {
    super(node, `There is no "${node.name}".`);
  }
}

/** Finds what every name means, and an order in which to evaluate the definitions. */
export function resolve(statements: readonly Statement[], builtins: BuiltinLookup): Resolved {
  const faults: Fault[] = [];
  const report = (mistake: CompileError): void => void faults.push(faultOf(mistake));
  const defined = new Map<string, Definition>();
  for (const statement of statements) {
    if (statement.kind !== 'definition') continue;
    const { name } = statement;
    if (!defined.has(name.name)) defined.set(name.name, statement);
    else
      report(
        new CompileError(name, `"${name.name}" is already defined. A name has one value: choose another.`),
      );
  }

  const bindings = new Map<Name, Name | undefined>();
  const uses = new Map<Statement, Name[]>();
  let mayReadFiles = false;
  for (const statement of statements) {
    const used: Name[] = [];
    uses.set(statement, used);

    const look = (node: Name, scopes: readonly Scope[], called: boolean): void => {
      const local = scopes.findLast((scope) => scope.has(node.name))?.get(node.name);
      const definition = defined.get(node.name);
      if (local) bindings.set(node, local);
      else if (definition && definition !== statement) {
        bindings.set(node, definition.name);
        used.push(node);
      } else if (builtins.has(node.name) || noteFrequency(node.name)) {
        bindings.set(node, undefined);
        if (builtins.get(node.name)?.files) mayReadFiles = true;
      } else if (definition) report(selfReference(node));
      else if (faults.length < MAX_FAULTS) {
        const names = [...scopes.toReversed(), defined].flatMap((scope) => [...scope.keys()]);
        report(new UnknownName(node, names, called, statement));
      }
    };
    const visit = (node: Expression, scopes: readonly Scope[], called = false): void => {
      if (node.kind === 'name') look(node, scopes, called);
      if (node.kind === 'function') repeated(node.parameters).forEach(report);
      const inside =
        node.kind === 'function'
          ? [...scopes, new Map(node.parameters.map((each) => [each.name, each]))]
          : scopes;
      for (const child of children(node)) visit(child, inside, node.kind === 'call' && child === node.callee);
    };
    visit(statement.value, []);
  }
  const definitions = inOrderOfUse(defined, uses, report);
  return { statements, definitions, bindings, uses, builtins, mayReadFiles, faults };
}

function selfReference(node: Name): CompileError {
  return new CompileError(
    node,
    `"${node.name}" is used in its own definition. For its last sample, use feedback(prev => …).`,
  );
}

function repeated(parameters: readonly Name[]): CompileError[] {
  const seen = new Set<string>();
  return parameters
    .filter(({ name }) => seen.size === seen.add(name).size)
    .map((again) => new CompileError(again, `This function already has a parameter "${again.name}".`));
}

/** A depth-first search with a stack of its own, since a chain of definitions may be thousands long. */
function inOrderOfUse(
  defined: ReadonlyMap<string, Definition>,
  uses: ReadonlyMap<Statement, readonly Name[]>,
  report: (mistake: CompileError) => void,
): Definition[] {
  const done = new Set<Definition>();
  const open = new Map<Definition, number>();
  const path = [...defined.values()].reverse();
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const progress = open.get(top) ?? 0;
    const use = done.has(top) ? undefined : uses.get(top)![progress];
    if (!use) {
      open.delete(top);
      done.add(path.pop()!);
      continue;
    }
    open.set(top, progress + 1);
    const needed = defined.get(use.name)!;
    if (!open.has(needed)) path.push(needed);
    else
      report(
        new CompileError(
          use,
          `"${top.name.name}" needs "${use.name}", which needs "${top.name.name}". Break the circle.`,
        ),
      );
  }
  return [...done];
}
