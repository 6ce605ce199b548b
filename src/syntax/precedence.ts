import { CompileError, type Span, spanning, spanOf } from './diagnostic';
import type { Argument, Expression, Operator } from './tree';

type Sign = Span & { readonly kind: 'sign'; readonly text: string };
export type Piece = Expression | Sign;

/** Loosest first. `not` takes all from the comparisons down, and a minus sign takes a power. */
const LEVELS: readonly (readonly string[])[] = [
  ['|>'],
  ['&'],
  ['or'],
  ['and'],
  ['<', '<=', '>', '>=', '==', '!='],
  ['..'],
  ['+', '-'],
  ['*', '/', '%'],
  ['^'],
];
const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.includes(operator));

/** Groups a flat run of operands and operators by precedence. */
export function group(pieces: readonly Piece[]): Expression {
  let next = 0;
  const climb = (level: number): Expression => {
    const operators = LEVELS[level];
    if (!operators) return operand();
    const operands = [climb(level + 1)];
    const signs: Sign[] = [];
    for (
      let sign = pieces[next];
      sign?.kind === 'sign' && operators.includes(sign.text);
      sign = pieces[next]
    ) {
      next++;
      signs.push(sign);
      operands.push(climb(level + 1));
    }
    return signs.length === 0 ? operands[0]! : combine(operands, signs);
  };
  const operand = (): Expression => {
    const piece = pieces[next++]!;
    if (piece.kind !== 'sign') return piece;
    const inner = climb(levelOf(piece.text === 'not' ? '<' : '^'));
    return { kind: piece.text === 'not' ? 'not' : 'negate', operand: inner, ...spanning(piece, inner) };
  };
  return climb(0);
}

function combine(operands: readonly Expression[], signs: readonly Sign[]): Expression {
  const first = operands[0]!;
  const span = spanning(first, operands.at(-1)!);
  switch (signs[0]!.text) {
    case '|>': {
      const stages = operands.slice(1).map((stage, i) => pipeInto(stage, spanning(first, operands[i]!)));
      return { kind: 'pipe', source: first, stages, ...span };
    }
    case '&':
      return { kind: 'join', items: operands, ...span };
    case '..':
      if (signs[1])
        throw new CompileError(
          signs[1],
          'A range has two ends and no step. For steps: map(0..4, k => k / 4).',
        );
      return { kind: 'range', from: first, to: operands[1]!, ...span };
    default:
      return { kind: 'chain', operands, operators: signs.map(({ text }) => text as Operator), ...span };
  }
}

/**
 * Gives what is left of a `|>` to the call that the stage begins with, as its first argument.
 * So in `p |> f(1) * 2` the product applies to `f(p, 1)`.
 */
function pipeInto(stage: Expression, span: Span): Expression {
  const piped: Argument = { kind: 'argument', label: undefined, value: { kind: 'piped', ...span }, ...span };
  const into = (node: Expression): Expression => {
    switch (node.kind) {
      case 'name':
      case 'group':
        return { kind: 'call', callee: node, args: [piped], ...spanOf(node) };
      case 'call':
        return node.callee.kind === 'name' || node.callee.kind === 'group'
          ? { ...node, args: [piped, ...node.args] }
          : { ...node, callee: into(node.callee) };
      case 'chain':
        return { ...node, operands: node.operands.with(0, into(node.operands[0]!)) };
      case 'join':
        return { ...node, items: node.items.with(0, into(node.items[0]!)) };
      case 'range':
        return { ...node, from: into(node.from) };
      case 'field':
      case 'index':
        return { ...node, target: into(node.target) };
      default:
        throw new CompileError(node, 'After "|>" comes a call, such as scale(0.5).');
    }
  };
  return into(stage);
}
