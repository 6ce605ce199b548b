// What compiles, but does not do what its author most likely meant.
import type { Value } from '../graph/value';
import { type CompileError, type Fault, type Fix, replace, type Span, warning } from '../syntax/diagnostic';
import { MAX_FAULTS } from '../syntax/limits';
import { children, type Definition, type Expression } from '../syntax/tree';
import type { Resolved } from './names';

/** The names that the language reads, each with what people write for it. Cyrillic and Greek have look-alikes of x and y. */
const NEAR_MISSES = [
  { meant: 'x', spelling: /^[xхχ]$/iu, role: 'drive the left speaker' },
  { meant: 'y', spelling: /^[yуυ]$/iu, role: 'drive the right speaker' },
  { meant: 'freq', spelling: /^(fre?q|feq|ferq|frequency)$/i, role: 'set the frequency of shapes' },
  { meant: 'bpm', spelling: /^(bpm|bmp|tempo)$/i, role: 'set the tempo' },
] as const;

interface Outcome {
  readonly values: ReadonlyMap<string, Value | CompileError>;
  /** Whether any line is drawn. */
  readonly drawn: boolean;
  readonly heard: boolean;
  readonly followsTempo: () => boolean;
}

export function findWarnings(
  { statements, definitions, bindings }: Resolved,
  { values, drawn, heard, followsTempo }: Outcome,
): Fault[] {
  const warnings: Fault[] = [];
  const warn = (span: Span, message: string, fix?: Fix): void => {
    if (warnings.length < MAX_FAULTS) warnings.push(warning(span, message, fix));
  };
  const addLine = (span: Span, line: string): Fix =>
    replace({ ...span, start: span.end }, `\n${line}`, `Add ${line}`);
  const typeOf = (name: string): string | undefined => (values.get(name) as Value | undefined)?.type;
  const used = new Set(bindings.values());
  const unused = definitions.filter(({ name }) => !used.has(name) && !/^(freq|bpm)$/.test(name.name));
  let hasAxis = values.has('x') || values.has('y');

  for (const definition of definitions) {
    const { name, value } = definition;
    const plain = name.name.normalize('NFKC');
    const nearMiss = NEAR_MISSES.find(({ spelling }) => spelling.test(plain));
    if (!nearMiss) continue;
    const { meant, role } = nearMiss;
    // X(t) = sin(t)
    const ofTime =
      value.kind === 'function' &&
      !used.has(name) &&
      /^[tu]$/.test(value.parameters.map((each) => each.name).join());
    if (meant === name.name || (typeOf(name.name) !== 'number' && !ofTime)) continue;
    const isAxis = meant.length === 1;
    if (isAxis && (drawn || (heard && used.has(name)))) continue;
    // One that the patch uses may be just a name, unless what it would set is plainly wanted and missing.
    const wanted = !values.has(meant) && (isAxis || (/^bpm$/i.test(name.name) && followsTempo()));
    if (used.has(name) && !wanted) continue;
    hasAxis ||= isAxis;
    const renamed = ofTime
      ? replace({ ...name, end: value.body.start }, `${meant} = `)
      : replace(name, meant);
    const fix = used.has(name) ? addLine(definition, `${meant} = ${name.name}`) : renamed;
    warn(name, `"${name.name}" does not ${role}: only "${meant}" does.`, fix);
  }

  const axes = unused.filter(({ name }) => /^[xy]$/.test(name.name));
  if (drawn && axes.length === 2 && typeOf('x') === 'number' && typeOf('y') === 'number')
    warn(
      axes[0]!.name,
      'x and y are drawn only when no line is. To draw them too, add (x, y).',
      addLine(statements.at(-1)!, '(x, y)'),
    );

  if (!drawn && !heard && !hasAxis && definitions.length > 0) {
    const last = unused.findLast(({ name }) => typeOf(name.name) === 'point') ?? unused.at(-1);
    const line = last ? lineThatDraws(last, typeOf(last.name.name)) : 'circle()';
    const message = `Nothing is drawn: a line with "=" only defines. To draw, add a line such as: ${line}`;
    warn((last ?? definitions[0]!).name, message, addLine(statements.at(-1)!, line));
  }

  const visit = (node: Expression): void => {
    if (node.kind === 'join' && node.items.every(isComparison)) {
      const [first, second] = node.items as [Expression, Expression];
      const sign = { ...first, start: first.end, end: second.start };
      warn(
        sign,
        '"&" gives each side a share of the cycle. Both being true is written "and".',
        replace(sign, ' and ', 'Write and'),
      );
    }
    children(node).forEach(visit);
  };
  for (const { value } of statements) visit(value);
  return warnings;
}

const isComparison = (node: Expression): boolean =>
  node.kind === 'group'
    ? isComparison(node.inner)
    : node.kind === 'chain' && /[<=>]|and/.test(node.operators[0]!);

function lineThatDraws({ name: { name }, value }: Definition, type: string | undefined): string {
  if (value.kind === 'function') return `${name}(${value.parameters.map(() => 3).join(', ')})`;
  return type === 'list' ? `draw(${name})` : type === 'string' ? `text(${name})` : name;
}
