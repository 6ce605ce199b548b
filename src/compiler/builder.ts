import { Exhausted, nextId, withinSteps } from '../graph/counters';
import { withTravels } from '../graph/cycle';
import { withMarking } from '../graph/marks';
import { point } from '../graph/point';
import { signal, type Signal } from '../graph/signal';
import { expectNumber, expectShape, type Value } from '../graph/value';
import type { Builtin, Control, FileKinds, SampleNeed } from '../library/builtin';
import {
  CompileError,
  type Fault,
  faultOf,
  LimitError,
  type Span,
  spanning,
  spanOf,
  warning,
} from '../syntax/diagnostic';
import { MAX_FAULTS } from '../syntax/limits';
import { children, type Definition, type Expression, type Name, type Statement } from '../syntax/tree';
import { assemble, type Assembled, emptyDraft, Requests, withCycle, withTempo } from './assemble';
import type { Services } from './calls';
import { Controls } from './controls';
import { Evaluator } from './evaluate';
import type { Built } from './identity';
import { MAX_STEPS, type Unrolling } from './limits';
import type { Resolved } from './names';
import type { Reuse } from './value-cache';
import { findWarnings } from './warnings';

export interface Patch extends Assembled {
  readonly needs: readonly SampleNeed[];
  readonly controls: readonly Control[];
  /** The statements that are drawn. */
  readonly span: Span;
  /** Every statement, in the order of building, with the id of the first node that it made. */
  readonly built: readonly Built[];
}

/** A file that has been read, with what was wrong in it and made good, or left out. */
export interface Opened<Contents> {
  readonly contents: Contents;
  readonly warnings: readonly string[];
}

/** Gives a file that the patch names. It may throw a CompileError at `span`. */
export interface FileOpener {
  <Kind extends keyof FileKinds>(kind: Kind, name: string, span: Span): Opened<FileKinds[Kind]>;
  progress?: Services['progress'];
}

export interface BuildOptions {
  readonly openFile: FileOpener;
  readonly unrolling?: Unrolling;
  readonly reuse?: ((services: Services) => Reuse) | undefined;
}

/** Shapes are built before `beam` or `hide` is reached, so the text is searched for those first. */
function ifNamed(
  { builtins, bindings, statements, definitions }: Resolved,
  name: string,
): Builtin | undefined {
  const builtin = builtins.get(name);
  const names = (node: Expression): boolean =>
    node.kind === 'name' ? node.name === name && !bindings.get(node) : children(node).some(names);
  // A function in another file may hide, but only the patch's own `beam` counts.
  const searched = builtin?.marking ? [...statements, ...definitions] : statements;
  return builtin && searched.some(({ value }) => names(value)) ? builtin : undefined;
}

/** Tree to graph. What is wrong goes to `faults`, and if any of it is an error there is no patch. */
export function build(resolved: Resolved, faults: Fault[], options: BuildOptions): Patch | undefined {
  const builder = new Builder(resolved, faults, options);
  try {
    return withinSteps(MAX_STEPS, () =>
      withTravels(ifNamed(resolved, 'beam')?.travels, () =>
        withMarking(ifNamed(resolved, 'hide')?.marking, () => builder.build()),
      ),
    );
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    const limit = MAX_STEPS.toLocaleString('en');
    throw new LimitError(
      builder.place,
      `This takes more than ${limit} steps to build, which is the limit. For many copies, use repeat.`,
    );
  }
}

class Builder {
  /** The text being built, to blame if the steps run out. */
  place: Span = { start: 0, end: 0 };
  private readonly values = new Map<Name, Value | CompileError>();
  /** Those of the patch's own definitions, by name. */
  private readonly own = new Map<string, Value | CompileError>();
  private readonly controls = new Controls();
  private readonly evaluator: Evaluator;
  private readonly reuse: Reuse | undefined;
  private readonly mistakes = new Set<CompileError>();
  private readonly requests = new Requests();
  private readonly needs: SampleNeed[] = [];
  private readonly built: Built[] = [];

  constructor(
    private readonly resolved: Resolved,
    private readonly faults: Fault[],
    { openFile, unrolling = { room: Infinity, taken: 0 }, reuse }: BuildOptions,
  ) {
    const warn: Services['warn'] = (...fault) => void faults.push(warning(...fault));
    const kept = new Map<unknown, unknown>();
    const services: Services = {
      warn,
      control: (control) => this.controls.signalsOf(control),
      highlight: (highlight) => void this.requests.highlights.push(highlight),
      enclose: (nodes, section) => this.requests.enclose(nodes, section),
      need: (need) => void this.needs.push(need),
      freshSeed: () => this.requests.seeds.fresh(),
      clock: (name) => this.clock(name),
      revise: (step) => void this.requests.revisions.add(step),
      lastly: (pass) => void this.requests.lastPasses.add(pass),
      unroll(size, limit) {
        const fits = size <= Math.min(limit, unrolling.room);
        if (fits) unrolling.taken = Math.max(unrolling.taken, size);
        return fits;
      },
      once: <Kept>(make: () => Kept) => (kept.get(make) ?? kept.set(make, make()).get(make)) as Kept,
      progress: (...told) => openFile.progress?.(...told),
      file(kind, name, span) {
        const { contents, warnings } = openFile(kind, name, span);
        for (const message of warnings) warn(span, `${name}: ${message}`);
        return contents;
      },
    };
    this.reuse = reuse?.(services);
    this.evaluator = new Evaluator(resolved, (name) => this.valueOf(name), this.reuse?.services ?? services);
  }

  build(): Patch | undefined {
    const { statements, allDefinitions } = this.resolved;
    const definitions = this.resolved.definitions.filter(({ file }) => !file);
    for (const definition of this.resolved.definitions) {
      const value = this.within(definition, () => this.evaluate(definition));
      this.values.set(definition.name, value);
      if (!definition.file) this.own.set(definition.name.name, value);
    }

    const draft = emptyDraft();
    for (const span of statements) {
      if (span.kind !== 'drawing') continue;
      this.within(span, () => {
        const value = this.evaluate(span);
        if (value.type === 'directive') value.apply(draft);
        else draft.drawn.push({ shape: expectShape(value, span, 'What is drawn'), span });
      });
    }
    const drawn = draft.drawn.length > 0;
    const axes = drawn ? [] : definitions.filter(({ name }) => /^[xy]$/.test(name.name));
    const coordinates = { x: signal(0), y: signal(0) };
    for (const { name, value } of axes) {
      this.within(
        value,
        () => (coordinates[name.name as 'x' | 'y'] = expectNumber(this.valueOf(name), value, name.name)),
      );
    }
    if (this.mistakes.size > 0) return undefined;

    const spans = [...draft.drawn.map(({ span }) => span), ...axes].sort(
      (first, second) => first.start - second.start,
    );
    if (spans[0]) this.place = spanning(spans[0], spans.at(-1)!);
    if (axes.length > 0) draft.drawn.push({ shape: point(coordinates.x, coordinates.y), span: this.place });
    const [freq, bpm] = [this.clock('freq'), this.clock('bpm')];
    const controls = this.controls.list([...(allDefinitions ?? definitions).values()]);
    const { followsTempo, ...assembled } = assemble(draft, this.requests, { freq, bpm, controls });
    this.faults.push(
      ...findWarnings(
        { ...this.resolved, definitions },
        { values: this.own, drawn, heard: assembled.heard, followsTempo },
      ),
    );
    return { ...assembled, needs: this.needs, controls, span: this.place, built: this.built };
  }

  private evaluate(statement: Statement): Value {
    this.requests.seeds.enter(statement.kind === 'definition' ? statement.name.name : undefined);
    const work = (): Value =>
      statement.kind === 'definition' ? this.define(statement) : this.evaluator.evaluate(statement.value);
    return this.reuse ? this.reuse.evaluate(statement, work) : work();
  }

  private define({ name, value }: Definition): Value {
    const result = this.evaluator.define(name, value);
    if (name.name !== 'freq' && name.name !== 'bpm') return result;
    // These two drive the cycle and the beat, so neither can follow what it drives.
    const cycled = withCycle([expectNumber(result, value, name.name)]);
    return (name.name === 'bpm' ? withTempo(cycled) : cycled)[0]!;
  }

  /** A definition that failed fails its users with the same mistake, which is reported once. */
  private valueOf(name: Name): Value {
    const value = this.values.get(name)!;
    if (value instanceof CompileError) throw value;
    return value;
  }

  private clock(name: string): Signal | undefined {
    const value = this.own.get(name);
    if (value instanceof CompileError) throw value;
    return value as Signal | undefined;
  }

  private within<Result>(place: Span, work: () => Result): Result | CompileError {
    this.place = place;
    this.built.push({ ...spanOf(place), firstId: nextId() });
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CompileError) || error instanceof LimitError) throw error;
      if (!this.mistakes.has(error) && this.mistakes.size < MAX_FAULTS) {
        this.faults.push(faultOf(error));
      }
      this.mistakes.add(error);
      return error;
    }
  }
}
