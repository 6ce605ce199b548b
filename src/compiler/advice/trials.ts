import { stepsTaken } from '../../graph/counters';
import { type Fault, type Fix, LimitError, type Span } from '../../syntax/diagnostic';
import type { Advice } from '../../syntax/failure';
import { children, type Expression, type Statement } from '../../syntax/tree';
import { build } from '../builder';
import { MAX_STEPS } from '../limits';
import type { Linker } from '../linking/linker';
import { UnknownName } from '../names';
import { namesDefinedBy, TokenFacts } from './source';

/** The steps of building, and the characters of text, that all the trials of one patch may take. */
export const newBudget = (): { left: number } => ({ left: 2 * MAX_STEPS });

/** What becomes of a patch when a fix is made in it. */
interface Result {
  readonly source: TokenFacts;
  /** Those in the text and the names. */
  readonly early: readonly Fault[];
  /** Those found in building. One may be the fault of the operator beside it. */
  readonly late: readonly Fault[];
  readonly warnings: readonly Fault[];
  /** The statements that could be built. */
  readonly built: readonly Span[];
}

/** An empty span meets what it touches. */
const meet = (one: Span, other: Span): boolean =>
  one.start === one.end || other.start === other.end
    ? one.start <= other.end && other.start <= one.end
    : one.start < other.end && other.start < one.end;

/** Makes fixes in a copy of one file's text, and compiles that as the patch. */
export class Trials {
  private readonly results = new Map<string, Result>();

  /** `places` gives the spans at which a fault might be reported. */
  constructor(
    private readonly source: TokenFacts,
    private readonly file: string | undefined,
    private readonly linker: Linker,
    private readonly budget: { left: number },
    private readonly places: (fault: Fault, source: TokenFacts) => readonly Span[],
  ) {}

  /** Whether the fix leaves no error in what it writes, nor where the advice points. Once the budget is spent, none passes. */
  passes(advice: Advice, fix: Fix, severity: Fault['severity']): boolean {
    const result = this.resultOf(fix);
    if (!result) return false;
    const { source, early, late, warnings, built } = result;
    // A patch with only a warning plays, and must go on playing.
    if (severity === 'warning') return early.length + late.length === 0;
    const written = { start: fix.start, end: fix.start + fix.text.length };
    const shift = written.end - fix.end;
    const pointed = {
      start: advice.start >= fix.end ? advice.start + shift : Math.min(advice.start, fix.start),
      end: advice.end <= fix.start ? advice.end : Math.max(advice.end + shift, written.end),
    };
    const isHere = (span: Span): boolean => meet(span, written) || meet(span, pointed);
    const isBeside = ({ start, end }: Span): boolean =>
      source.text.slice(Math.min(end, written.end), Math.max(start, written.start)).trim() === '';

    const statement = source.statementAt(pointed.start);
    const home = { start: statement[0]?.start ?? 0, end: statement.at(-1)?.end ?? 0 };
    const near = [...early, ...late].filter((fault) => meet(fault, home) || isHere(fault));
    const isSound =
      near.length === 0 &&
      built.some((span) => meet(span, home)) &&
      !warnings.some((span) => meet(span, written));
    if (advice.strict && !isSound) return false;
    const isOperator = /^(\^|&|\|>|and|or|not)$/.test(fix.text.trim());
    return (
      !near.some((fault) => this.places(fault, source).some(isHere)) && !(isOperator && late.some(isBeside))
    );
  }

  private resultOf({ start, end, text }: Fix): Result | undefined {
    const key = `${start} ${end} ${text}`;
    if (!this.results.has(key) && this.budget.left > 0) {
      const mended = this.source.text.slice(0, start) + text + this.source.text.slice(end);
      const before = stepsTaken();
      this.results.set(key, examine(new TokenFacts(mended, this.source.builtins), this.file, this.linker));
      this.budget.left -= mended.length + stepsTaken() - before;
    }
    return this.results.get(key);
  }
}

/** As `buildPatch`, but a faulty statement hides the errors only of those that use it. */
function examine(source: TokenFacts, file: string | undefined, linker: Linker): Result {
  const early: Fault[] = [];
  const late: Fault[] = [];
  let built: Statement[] = [];
  try {
    const { statements, faults } = linker.parserFor(file).parse(source.text);
    const starts = new Set(statements.map(({ start }) => start));
    const unparsed = source.statements.filter(([first]) => !starts.has(first!.start));
    const broken = new Set(unparsed.flatMap(namesDefinedBy));
    const resolved = linker.resolve(statements, file);
    // A name is not unknown for being defined in a line that does not parse.
    const real = resolved.faults.filter(
      ({ cause }) => !(cause instanceof UnknownName && broken.has(cause.node.name)),
    );
    for (const fault of [...faults, ...real]) early.push(fault);

    const faulty = new Set(real.map(({ start }) => start));
    const isSound = (node: Expression): boolean =>
      node.kind === 'name'
        ? resolved.bindings.has(node) && !broken.has(node.name) && !faulty.has(node.start)
        : children(node).every(isSound);
    const definitions = resolved.definitions.filter(
      ({ name, value }) => isSound(value) || !broken.add(name.name),
    );
    built = [
      ...definitions,
      ...resolved.statements.filter(({ kind, value }) => kind === 'drawing' && isSound(value)),
    ];
    build({ ...resolved, statements: built, definitions }, late, { openFile: linker.open });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    late.push(error.fault);
  }
  const own = <Each extends Span>(spans: readonly Each[]): Each[] =>
    spans.filter((span) => span.file === file);
  const only = (wanted: Fault['severity']): Fault[] =>
    own(late).filter(({ severity }) => severity === wanted);
  return { source, early: own(early), late: only('error'), warnings: only('warning'), built: own(built) };
}
