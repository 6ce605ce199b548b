// Finds the files that a patch may read, without evaluating it. Text cannot be computed, so each file's name is written
// somewhere, and it is enough to follow strings through names, lists and calls. A branch that is never taken still counts.
import type { Resolved } from '../compiler/names';
import { Exhausted, spend, withinSteps, withOwnCounters } from '../graph/counters';
import type { Builtin, FileKinds } from '../library/builtin';
import { pathFrom, sourcePath } from '../syntax/paths';
import { children, type Expression, type Lambda, type Name } from '../syntax/tree';

export type Dependency = readonly [kind: keyof FileKinds, name: string];

/** A string or a function that a value may be, or hold. */
type Content = Written | Lambda | Builtin;
type Written = Expression & { kind: 'string' };
type Contents = readonly Content[];

const isText = (content: Content): content is Written => 'value' in content;

interface Argument {
  readonly label?: string | undefined;
  readonly contents: Contents;
}

/** Past this the search stops, and the build asks for any other file when it comes to it. */
const MAX_STEPS = 2_000_000;

export function findDependencies(resolved: Resolved): Dependency[] {
  const flow = new Flow(resolved);
  try {
    withOwnCounters(() => withinSteps(MAX_STEPS, () => flow.run()));
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
  }
  return [...flow.files.values()];
}

/** The parameter that each argument is for. Those with no label take the free ones in order. */
function parametersOf(args: readonly Argument[], names: readonly string[]): (string | undefined)[] {
  const free = names.filter((name) => !args.some(({ label }) => label === name));
  return args.map(({ label }) => label ?? free.shift());
}

class Flow {
  readonly files = new Map<string, Dependency>();
  /** What each definition and each parameter may hold, and what each function may give. */
  private readonly held = new Map<Name | Lambda, Set<Content>>();
  private readonly called = new Set<Lambda>();
  private grown = true;

  constructor(private readonly resolved: Resolved) {}

  run(): void {
    const { definitions, statements } = this.resolved;
    while (this.grown) {
      this.grown = false;
      for (const { name, value } of definitions) this.add(name, this.follow(value));
      for (const { kind, value } of statements) if (kind === 'drawing') this.follow(value);
      for (const lambda of this.called) this.add(lambda, this.follow(lambda.body));
    }
  }

  private add(holder: Name | Lambda, contents: Contents): void {
    if (contents.length === 0) return;
    const held = this.held.get(holder) ?? new Set();
    const { size } = held;
    for (const content of contents) held.add(content);
    this.held.set(holder, held);
    this.grown ||= held.size > size;
  }

  private heldBy(holder: Name | Lambda): Contents {
    const contents = [...(this.held.get(holder) ?? [])];
    spend(contents.length);
    return contents;
  }

  private follow(node: Expression, piped: Contents = []): Contents {
    spend(1);
    switch (node.kind) {
      case 'string':
      case 'function':
        return [node];
      case 'piped':
        return piped;
      case 'pipe':
        return node.stages.reduce((left, stage) => this.follow(stage, left), this.follow(node.source, piped));
      case 'name': {
        const binder = this.resolved.bindings.get(node);
        const builtin = this.resolved.builtins.get(node.name);
        return binder ? this.heldBy(binder) : builtin?.params ? [builtin] : [];
      }
      case 'call': {
        const args = node.args.map(({ label, value }) => ({
          label: label?.name,
          contents: this.follow(value, piped),
        }));
        return this.call(this.follow(node.callee, piped), args);
      }
      default:
        return children(node).flatMap((child) => this.follow(child, piped));
    }
  }

  private call(callees: Contents, args: readonly Argument[]): Contents {
    return callees.flatMap((callee) => {
      spend(args.reduce((steps, { contents }) => steps + args.length + contents.length, 1));
      if (isText(callee)) return [];
      if ('build' in callee) return this.callBuiltin(callee, args);
      this.called.add(callee);
      const { parameters } = callee;
      parametersOf(
        args,
        parameters.map(({ name }) => name),
      ).forEach((name, i) => {
        const parameter = parameters.find((each) => each.name === name);
        if (parameter) this.add(parameter, args[i]!.contents);
      });
      return this.heldBy(callee);
    });
  }

  /** A built-in uses up the text that it takes as text. It may give back all else, or pass it to a function, as `map` does. */
  private callBuiltin({ params = {}, files }: Builtin, args: readonly Argument[]): Contents {
    if (args.every(({ contents }) => contents.length === 0)) return [];
    const positional = Object.keys(params).filter((name) => params[name]!.passing !== 'named');
    const passed = parametersOf(args, positional).map((name = '', i) => {
      const { contents } = args[i]!;
      for (const { value, file } of contents.filter(isText)) {
        const kind = files && Object.hasOwn(files, name) && files[name]!(value);
        const path = (kind === 'source' ? sourcePath : pathFrom)(file, value);
        if (kind) this.files.set(`${kind} ${path}`, [kind, path]);
      }
      const takesText = params[name]?.quoted ?? params[name]?.words;
      return takesText ? contents.filter((content) => !isText(content)) : contents;
    });
    return passed.flatMap((contents, i) => [
      ...contents,
      ...this.call(contents, [{ contents: passed.toSpliced(i, 1).flat() }]),
    ]);
  }
}
