import { clamp, mul } from '../graph/arithmetic';
import { beats, cycleAt, join, retime, TEMPO } from '../graph/cycle';
import { Exhausted, nextId, withinSteps } from '../graph/counters';
import { asPoint, point, type Shape } from '../graph/point';
import { discover, substitute } from '../graph/rewrite';
import { signal, type Signal } from '../graph/signal';
import { type Assets, expectNumber, expectShape, type Value } from '../graph/value';
import type { Control, FileKinds, Highlight, LastPass, SampleNeed } from '../library/builtin';
import { DEFAULT_BPM, DEFAULT_FREQ } from '../library/clock';
import {
  CompileError,
  type Fault,
  faultOf,
  LimitError,
  type Span,
  spanning,
  warning,
} from '../syntax/diagnostic';
import { MAX_FAULTS } from '../syntax/limits';
import type { Definition, Name, Statement } from '../syntax/tree';
import type { Services } from './calls';
import { Controls } from './controls';
import { Evaluator } from './evaluate';
import type { Built } from './identity';
import { MAX_STEPS, type Unrolling } from './limits';
import type { Resolved } from './names';
import { findWarnings } from './warnings';
import { Seeds } from './seeds';
import type { Reuse } from './value-cache';

/** One voice of a pattern. The lane of that name gives the index of the word that is sounding, or -1. */
export interface PatternWords {
  readonly lane: string;
  readonly words: readonly Span[];
}

export interface Patch {
  /** x, y and brightness; r, g and b if it is coloured; then one for each of `lanes`. */
  readonly outputs: readonly Signal[];
  /** Counted whether or not the patch uses it, so that an edit can wait for it. */
  readonly beat: Signal;
  readonly coloured: boolean;
  readonly lanes: readonly string[];
  readonly assets: Assets;
  readonly patterns: readonly PatternWords[];
  readonly needs: readonly SampleNeed[];
  readonly view: 'xy' | 'time';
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
export type FileOpener = <Kind extends keyof FileKinds>(
  kind: Kind,
  name: string,
  span: Span,
) => Opened<FileKinds[Kind]>;

export interface BuildOptions {
  readonly openFile: FileOpener;
  readonly unrolling?: Unrolling;
  readonly reuse?: ((services: Services) => Reuse) | undefined;
}

/** Tree to graph. What is wrong goes to `faults`, and if any of it is an error there is no patch. */
export function build(resolved: Resolved, faults: Fault[], options: BuildOptions): Patch | undefined {
  const builder = new Builder(resolved, faults, options);
  try {
    return withinSteps(MAX_STEPS, () => builder.build());
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    const limit = MAX_STEPS.toLocaleString('en');
    throw new LimitError(
      builder.place,
      `This takes more than ${limit} steps to build, which is the limit. For many copies, use repeat.`,
    );
  }
}

function withCycle(signals: readonly Signal[], freq = signal(DEFAULT_FREQ)): Signal[] {
  return retime(signals, cycleAt(freq)) as Signal[];
}

function withTempo(signals: readonly Signal[], bpm = signal(DEFAULT_BPM)): Signal[] {
  return signals.map(substitute(signals, new Map([[TEMPO, bpm]])));
}

/** Those that reach an output, each once. */
function played(highlights: readonly Highlight[], outputs: readonly Signal[]): Highlight[] {
  if (highlights.length === 0) return [];
  const used = new Set(discover(outputs));
  const found = highlights.filter(({ user }) => used.has(user));
  return [...new Map(found.map((each) => [`${each.spans[0]?.start ?? ''} ${each.voice}`, each])).values()];
}

class Builder {
  /** The text being built, to blame if the steps run out. */
  place: Span = { start: 0, end: 0 };
  private readonly values = new Map<string, Value | CompileError>();
  private readonly controls = new Controls();
  private readonly evaluator: Evaluator;
  private readonly reuse: Reuse | undefined;
  private readonly mistakes = new Set<CompileError>();
  private readonly seeds = new Seeds();
  private readonly highlights: Highlight[] = [];
  private readonly needs: SampleNeed[] = [];
  private readonly built: Built[] = [];
  private readonly lastPasses = new Set<LastPass>();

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
      highlight: (highlight) => void this.highlights.push(highlight),
      need: (need) => void this.needs.push(need),
      freshSeed: () => this.seeds.fresh(),
      lastly: (pass) => void this.lastPasses.add(pass),
      unroll(size, limit) {
        const fits = size <= Math.min(limit, unrolling.room);
        if (fits) unrolling.taken = Math.max(unrolling.taken, size);
        return fits;
      },
      once: <Kept>(make: () => Kept) => (kept.get(make) ?? kept.set(make, make()).get(make)) as Kept,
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
    const { statements, definitions } = this.resolved;
    for (const definition of definitions) {
      this.values.set(
        definition.name.name,
        this.within(definition, () => this.evaluate(definition)),
      );
    }

    const drawn: { shape: Shape; span: Span }[] = [];
    const settings = new Map<string, Signal>();
    const assets = {};
    for (const span of statements) {
      if (span.kind !== 'drawing') continue;
      this.within(span, () => {
        const value = this.evaluate(span);
        if (value.type !== 'settings') drawn.push({ shape: expectShape(value, span, 'What is drawn'), span });
        else {
          value.settings.forEach((setting, name) => settings.set(name, setting));
          Object.assign(assets, value.assets);
        }
      });
    }
    const axes = drawn.length > 0 ? [] : definitions.filter(({ name }) => /^[xy]$/.test(name.name));
    const coordinates = { x: signal(0), y: signal(0) };
    for (const { name, value } of axes) {
      this.within(
        value,
        () => (coordinates[name.name as 'x' | 'y'] = expectNumber(this.valueOf(name), value, name.name)),
      );
    }
    if (this.mistakes.size > 0) return undefined;

    const spans = [...drawn.map(({ span }) => span), ...axes].sort(
      (first, second) => first.start - second.start,
    );
    if (spans[0]) this.place = spanning(spans[0], spans.at(-1)!);
    const shape =
      drawn.length > 0 ? join(drawn.map((each) => each.shape)) : point(coordinates.x, coordinates.y);
    const { x, y, brightness, lit, r, g, b, coloured } = asPoint(shape);
    // An empty patch is dark: a beam at rest would burn a spot.
    const light = [spans[0] ? mul(brightness, lit) : 0, ...(coloured ? [r, g, b] : [])].map((level) =>
      clamp(level, 0, 1),
    );
    const [freq, bpm] = ['freq', 'bpm'].map((name) => this.values.get(name) as Signal | undefined);
    const cycled = withCycle([x, y, ...light, ...settings.values()], freq);
    const followsTempo = (): boolean => discover(cycled).includes(TEMPO);
    const outcome = { values: this.values, drawn: drawn.length > 0, followsTempo };
    this.faults.push(...findWarnings(this.resolved, outcome));
    const highlighted = played(this.highlights, cycled);
    const timed = withTempo(
      [
        ...cycled,
        ...withCycle(
          highlighted.map(({ word }) => word),
          freq,
        ),
        beats(),
      ],
      bpm,
    );
    const controls = this.controls.list(definitions);
    const written = controls.flatMap(({ values }) => values);
    const outputs = [...this.lastPasses].reduce(
      (last, pass) => pass(last, written),
      this.seeds.number(timed),
    );
    const beat = outputs.pop()!;
    const patterns = highlighted.map(({ spans }, i) => ({ lane: `pattern ${i}`, words: spans }));
    return {
      outputs,
      beat,
      coloured,
      lanes: [...settings.keys(), ...patterns.map(({ lane }) => lane)],
      assets,
      patterns,
      needs: this.needs,
      view: shape.type === 'number' ? 'time' : 'xy',
      controls,
      span: this.place,
      built: this.built,
    };
  }

  private evaluate(statement: Statement): Value {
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
  private valueOf({ name }: Name): Value {
    const value = this.values.get(name)!;
    if (value instanceof CompileError) throw value;
    return value;
  }

  private within<Result>(place: Span, work: () => Result): Result | CompileError {
    this.place = place;
    this.built.push({ start: place.start, end: place.end, firstId: nextId() });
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
