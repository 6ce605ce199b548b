// Puts a patch's faults into words that show the way out. It is loaded only for a patch that has some.
import { WrongKind } from '../../graph/value';
import { type Diagnostic, type Fault, type Fix, locate } from '../../syntax/diagnostic';
import { explain } from '../../syntax/explain';
import type { Advice } from '../../syntax/failure';
import { MAX_FAULTS } from '../../syntax/limits';
import { Unparsed } from '../../syntax/parse';
import { MethodCall, UnknownLabel } from '../calls';
import type { Linker } from '../linking/linker';
import { UnknownName } from '../names';
import { TokenFacts } from './source';
import { strudelHabits } from './strudel';
import { newBudget, Trials } from './trials';
import { methodCall, unknownLabel, unknownName } from './unknown';
import { unquoted } from './unquoted';
import { wrongKind } from './wrong-kind';

export function advise(text: string, faults: readonly Fault[], linker: Linker): Diagnostic[] {
  const budget = newBudget();
  const files = [...new Set(faults.map(({ file }) => file))].sort((one = '', other = '') =>
    one.localeCompare(other),
  );
  const advised = files.slice(0, MAX_FAULTS).flatMap((file) => {
    const source = new TokenFacts(file === undefined ? text : linker.texts.get(file)!, linker.builtins);
    const trials = new Trials(source, file, linker, budget, possibleAdvice);
    const own = faults.filter((fault) => fault.file === file);
    return adviseOn(source, own, trials, file === undefined ? {} : { file });
  });
  return locate(text, advised, linker.texts);
}

/**
 * Each fault of one file gets the first of its possible advice whose fix has been tried and leads to no error at that
 * place. Failing that, it gets the first without its fix.
 */
function adviseOn(
  source: TokenFacts,
  faults: readonly Fault[],
  trials: Trials,
  where: Pick<Fault, 'file'>,
): Fault[] {
  const { text } = source;
  const first = faults.toSorted((one, other) => one.start - other.start).slice(0, MAX_FAULTS);
  const advised = first.map((fault): Fault => {
    // A trial changes only this file.
    if (fault.fix && fault.fix.file !== fault.file) return fault;
    const possible = possibleAdvice(fault, source);
    const chosen = possible.find((each) => !each.fix || trials.passes(each, each.fix, fault.severity));
    const { start, end, message } = chosen ?? possible.find(({ strict }) => !strict)!;
    const fix = chosen?.fix && { fix: { ...chosen.fix, ...where } };
    return { severity: fault.severity, start, end, ...where, message, ...fix };
  });
  // What closes a block says nothing new once its opening has been explained.
  const opened = text.indexOf('{');
  const closesBlock = ({ start }: Fault, i: number): boolean =>
    i > 0 && text[start] === '}' && opened >= 0 && opened < start;
  return advised.filter((fault, i) => !closesBlock(fault, i));
}

/** The likeliest first. */
function possibleAdvice(fault: Fault, source: TokenFacts): Advice[] {
  return [...(fault.severity === 'error' ? strudelHabits(fault, source) : []), ...usualAdvice(fault, source)];
}

function usualAdvice(fault: Fault, source: TokenFacts): Advice[] {
  const { cause } = fault;
  if (!cause) return [{ ...fault, fix: fault.fix && pastComment(fault.fix, source) }];
  const quoting = unquoted(fault, source);
  if (cause instanceof UnknownName) return unknownName(cause, source, quoting);
  if (quoting.length > 0) return quoting;
  if (cause instanceof Unparsed) return explain(source.text, source.statementAt(fault.start), fault.start);
  if (cause instanceof UnknownLabel) return unknownLabel(cause);
  if (cause instanceof MethodCall) return methodCall(cause, source);
  return cause instanceof WrongKind ? wrongKind(cause, source) : [fault];
}

/** A line that is added goes after the comment that ends the line before, which the compiler cannot see. */
function pastComment(fix: Fix, { text }: TokenFacts): Fix {
  const [rest] = /^[ \t;]*(\/\/[^\n\r]*)?(?=[\n\r]|$)/.exec(text.slice(fix.end)) ?? [];
  if (!rest || !fix.text.startsWith('\n')) return fix;
  return { ...fix, start: fix.end + rest.length, end: fix.end + rest.length };
}
