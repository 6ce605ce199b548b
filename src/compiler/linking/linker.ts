// Joins a patch to the files that it reaches. Each file's names are resolved once, against its own definitions and those of
// the kits that it uses. Only the definitions that the patch needs are then built.
import type { Builtins } from '../../library/builtin';
import {
  attempt,
  CompileError,
  type Fault,
  faultOf,
  LimitError,
  locate,
  PatchError,
  replace,
  type Span,
} from '../../syntax/diagnostic';
import { MAX_FAULTS, MAX_TEXT } from '../../syntax/limits';
import { Parser } from '../../syntax/parse';
import { children, type Definition, type Expression, type Name, type Statement } from '../../syntax/tree';
import type { FileOpener } from '../builder';
import { resolve, type Resolved, type ResolvedText, UnknownName } from '../names';
import { Refused } from '..';
import { loopError, withIncluding } from './include';
import { isOffered, usesIn } from './uses';

/** Files of text that one patch may reach. */
const MAX_SOURCES = 100;

/** One file, with its names resolved. */
interface Unit {
  /** All but the lines that say `use`. */
  readonly statements: readonly Statement[];
  /** Each after those of this file that it uses. */
  readonly definitions: readonly Definition[];
  readonly kits: readonly Unit[];
  readonly file: string | undefined;
  readonly faults: readonly Fault[];
  /** Those that matter when it is used as a kit: all but its demo's. */
  readonly kitFaults: readonly Fault[];
  /** Whether it or one of its kits cannot be read or parsed. Nothing is then known of its names. */
  readonly isUnread: boolean;
}

const unread = (file: string | undefined, faults: readonly Fault[]): Unit => ({
  file,
  statements: [],
  definitions: [],
  kits: [],
  faults,
  kitFaults: faults,
  isUnread: true,
});

/** The parsers of other files, kept for as long as the patch's own is, so that an edit reads only what has changed. */
const keptParsers = new WeakMap<Parser, Map<string, Parser>>();

const holds = (outer: Span, { start }: Span): boolean => outer.start <= start && start <= outer.end;

const namesIn = (node: Expression): Name[] =>
  node.kind === 'name' ? [node] : children(node).flatMap(namesIn);

/** The files of one version of a patch. What `open` throws for a file that is not loaded yet passes through, and the work may be tried again. */
export class Linker {
  /** The text of each file that has been read. */
  readonly texts = new Map<string, string>();
  readonly builtins: Builtins;
  private readonly units = new Map<string, Unit>();
  private readonly bindings = new Map<Name, Name | undefined>();
  private readonly uses = new Map<Statement, readonly Name[]>();
  private readonly definitions = new Map<Name | undefined, Definition>();
  private readonly earlierParsers: ReadonlyMap<string, Parser> | undefined;
  private readonly parsers = new Map<string, Parser>();
  /** The characters in `texts`. */
  private size = 0;

  constructor(
    builtins: Builtins,
    readonly open: FileOpener,
    private readonly parser = new Parser(),
  ) {
    this.builtins = withIncluding(builtins, (path, span) => this.whole(path, span));
    this.earlierParsers = keptParsers.get(parser);
    keptParsers.set(parser, this.parsers);
  }

  /** As `resolveText`, for a patch that may use other files. */
  resolveText(text: string): ResolvedText {
    const { texts } = this;
    try {
      const parsed = this.parser.parse(text);
      if (parsed.faults.length > 0) throw new Refused(text, parsed.faults);
      const resolved = this.resolve(parsed.statements);
      if (resolved.faults.length > 0) throw new Refused(text, resolved.faults, texts);
      return { ...resolved, text, texts };
    } catch (error) {
      throw error instanceof LimitError ? new PatchError(locate(text, [error.fault], texts)) : error;
    }
  }

  /** As `resolve`, with `file` taken for the patch. */
  resolve(statements: readonly Statement[], file?: string): Resolved {
    return this.join(this.link(statements, file, file === undefined ? [] : [file]));
  }

  /** Another file as a patch. Its `freq` is one of its definitions, but the name is the built-in's. */
  whole(path: string, span: Span): Resolved {
    return this.join(this.unitAt(path, span, []));
  }

  parserFor(file: string | undefined): Parser {
    if (file === undefined) return this.parser;
    const parser = this.parsers.get(file) ?? this.earlierParsers?.get(file) ?? new Parser({ file });
    this.parsers.set(file, parser);
    return parser;
  }

  /** `trail` has the files whose `use` lines have led here. */
  private unitAt(path: string, span: Span, trail: readonly string[]): Unit {
    if (trail.includes(path)) throw loopError(span, trail, path);
    let unit = this.units.get(path);
    if (unit) return unit;
    const text = this.read(path, span);
    const { statements, faults } = this.parserFor(path).parse(text);
    unit = faults.length > 0 ? unread(path, faults) : this.link(statements, path, [...trail, path]);
    this.units.set(path, unit);
    return unit;
  }

  private read(path: string, span: Span): string {
    const known = this.texts.get(path);
    if (known !== undefined) return known;
    if (/^(\/|\.\.\/)/.test(path))
      throw new CompileError(
        span,
        `${path}: A patch can read only the files in its own folder, and in folders inside it.`,
      );
    if (this.texts.size === MAX_SOURCES)
      throw new LimitError(span, `The patch reaches more than ${MAX_SOURCES} .xy files, which is the limit.`);
    const { text } = this.open('source', path, span).contents;
    if (this.size + text.length > MAX_TEXT)
      throw new LimitError(
        span,
        `With ${path}, the files that the patch uses are over ${MAX_TEXT / 1024} kB in all, which is the limit.`,
      );
    this.size += text.length;
    this.texts.set(path, text);
    return text;
  }

  private link(written: readonly Statement[], file: string | undefined, trail: readonly string[]): Unit {
    const lines = usesIn(written, file);
    const unopened: Fault[] = [];
    const kits = [
      ...new Set(
        lines.flatMap(({ name, path }) => attempt(unopened, () => this.unitAt(path, name, trail)) ?? []),
      ),
    ];
    // Until every kit can be read, any name might be one of theirs.
    if (unopened.length > 0 || kits.some(({ isUnread }) => isUnread)) {
      const faults = [...new Set([...unopened, ...kits.flatMap(({ kitFaults }) => kitFaults)])].slice(
        0,
        MAX_FAULTS,
      );
      return unread(file, faults);
    }

    const used = new Set(lines.map(({ statement }) => statement));
    const statements = written.filter((statement) => !used.has(statement));
    const isClock = (each: Statement, name: string): boolean =>
      file !== undefined && each.kind === 'definition' && each.name.name === name;
    // The names freq and bpm in another file mean those of the patch that is being built, so its own must not be bound.
    const freq = statements.find((each): each is Definition => isClock(each, 'freq'));
    const rest = statements.filter((each) => !isClock(each, 'freq') && !isClock(each, 'bpm'));
    const offered = rest.filter((each) => each.kind === 'definition' && isOffered(each.name.name));
    const freqLine: Statement[] = freq ? [{ ...freq, kind: 'drawing' }] : [];
    // Only so many faults are listed, so what a kit offers goes before its demo.
    const ordered = file === undefined ? rest : [...new Set([...offered, ...rest, ...freqLine])];
    const { definitions, faults } = this.bind(ordered, kits, file);
    if (freq) this.uses.set(freq, this.uses.get(freqLine[0]!)!);

    const needed = [...this.needs(offered)].filter((each) => each.file === file);
    const kitFaults = faults.filter((fault) => [...offered, ...needed].some((each) => holds(each, fault)));
    const all = freq ? [...definitions, freq] : definitions;
    return { file, statements: rest, definitions: all, kits, faults, kitFaults, isUnread: false };
  }

  /** Resolves the names of one file, and adds them to those of the others. */
  private bind(
    statements: readonly Statement[],
    kits: readonly Unit[],
    file: string | undefined,
  ): Pick<Resolved, 'definitions' | 'faults'> {
    const offers = new Map<string, Name[]>();
    for (const { name } of kits.flatMap(({ definitions }) => definitions))
      if (isOffered(name.name)) offers.set(name.name, [...(offers.get(name.name) ?? []), name]);
    const { builtins } = this;
    const own = resolve(statements, {
      has: (name) => offers.has(name) || builtins.has(name),
      get: (name) => builtins.get(name),
    });
    const faults = own.faults.map((fault) =>
      fault.cause instanceof UnknownName ? this.unknown(fault.cause, [...offers.keys()], file) : fault,
    );
    for (const definition of own.definitions) this.definitions.set(definition.name, definition);
    for (const [node, binder] of own.bindings) this.bindings.set(node, binder);
    for (const statement of statements) {
      const borrowed = namesIn(statement.value).filter(
        (node) => offers.has(node.name) && !own.bindings.get(node),
      );
      for (const node of borrowed) {
        const [first, second] = offers.get(node.name)!;
        this.bindings.set(node, first);
        if (!second || faults.length >= MAX_FAULTS) continue;
        const message = `"${node.name}" is defined in both ${first!.file!} and ${second.file!}. Rename one, or define it here.`;
        faults.push(new CompileError(node, message).fault);
      }
      this.uses.set(statement, [...own.uses.get(statement)!, ...borrowed]);
    }
    return { definitions: own.definitions, faults };
  }

  /** A kit does not pass on the names of the kits that it uses, nor its own x and y. */
  private unknown(mistake: UnknownName, offered: readonly string[], file: string | undefined): Fault {
    const { node, names, called, statement } = mistake;
    const home = [...this.units.values()].find(({ definitions }) =>
      definitions.some(({ name }) => name.name === node.name),
    )?.file;
    if (home === undefined || home === file || !isOffered(node.name))
      return faultOf(new UnknownName(node, [...names, ...offered], called, statement));
    const line = `use(${JSON.stringify(home)})`;
    const fix = file?.includes('/')
      ? undefined
      : replace({ ...node, start: 0, end: 0 }, `${line}\n`, `Add ${line}`);
    return new CompileError(node, `"${node.name}" is defined in ${home}, which this file does not use.`, fix)
      .fault;
  }

  /** The definitions that some statements use, directly or through others. */
  private needs(statements: readonly Statement[]): Set<Definition> {
    const needed = new Set<Definition>();
    const add = (statement: Statement): void => {
      for (const use of this.uses.get(statement)!) needed.add(this.definitions.get(this.bindings.get(use))!);
    };
    statements.forEach(add);
    needed.forEach(add);
    return needed;
  }

  private callsPatch({ value }: Statement): boolean {
    return namesIn(value).some((node) => node.name === 'patch' && !this.bindings.get(node));
  }

  /** A file as the patch, with what it needs of its kits. */
  private join(root: Unit): Resolved {
    const units = new Set<Unit>();
    const visit = (unit: Unit): void => {
      for (const kit of unit.kits) if (!units.has(kit)) visit(kit);
      units.add(unit);
    };
    visit(root);
    const faults = [...units].flatMap((unit) => (unit === root ? unit.faults : unit.kitFaults));
    const needed = this.needs([...root.statements, ...root.definitions]);
    const wanted = [...units].flatMap((unit) =>
      unit.definitions.filter((each) => unit === root || needed.has(each)),
    );
    // Other files ask for these two as they are built, so each goes first, with what it needs.
    const isAlone =
      units.size === 1 && root.file === undefined && !root.statements.some((each) => this.callsPatch(each));
    const clocks = (isAlone ? [] : ['bpm', 'freq']).flatMap((clock) => {
      const own = root.definitions.filter(({ name }) => name.name === clock);
      const before = this.needs(own);
      return [...wanted.filter((each) => before.has(each)), ...own];
    });
    const { bindings, uses, builtins } = this;
    const definitions = [...new Set([...clocks, ...wanted])];
    return {
      statements: root.statements,
      definitions,
      bindings,
      uses,
      builtins,
      mayReadFiles: true,
      faults,
      allDefinitions: this.definitions,
    };
  }
}
