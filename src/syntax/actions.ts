import type { Node } from 'ohm-js';
import { CompileError, type Span, spanning } from './diagnostic';
import { LEAVES } from './leaves';
import { group, type Piece } from './precedence';
import type { Argument, Branch, Expression, Name, Statement } from './tree';
import grammar, { type PatchActionDict } from '../../grammar/patch.ohm-bundle';

/** A suffix waits for the expression that it follows. */
type Suffix = (target: Expression) => Expression;
type Built = Statement | Expression | Argument | Branch | Suffix | Piece | Built[];
type Wrapper = Node & { tree(): Built };

// Ohm cannot type an operation rule by rule, so each action says what its children are.
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters
const built = <Kind extends Built = Expression>(node: Node): Kind => (node as Wrapper).tree() as Kind;
const each = <Kind extends Built = Expression>(nodes: Node): Kind[] => nodes.children.map(built<Kind>);
const spanOf = ({ source }: Node): Span => ({ start: source.startIdx, end: source.endIdx });
const signOf = (node: Node): Piece => ({ kind: 'sign', text: node.sourceString, ...spanOf(node) });

const nameOf = (node: Node): Name => ({ kind: 'name', ...LEAVES.name(node.sourceString), ...spanOf(node) });

function lambda(from: Node, parameters: Name[], body: Expression): Expression {
  return { kind: 'function', parameters, body, ...spanning(spanOf(from), body) };
}

const actions: PatchActionDict<Built> = {
  Statement_definition(name, { children: [parameters] }, _equals, expression) {
    const body = built(expression);
    const value = parameters ? lambda(parameters, built<Name[]>(parameters), body) : body;
    return { kind: 'definition', name: nameOf(name), value, ...spanning(spanOf(name), value) };
  },
  Statement_drawing(expression) {
    const value = built(expression);
    return { kind: 'drawing', value, ...spanning(value, value) };
  },

  Expression(first, infixes, rest) {
    const pieces = built<Piece[]>(first);
    rest.children.forEach((operand, i) => pieces.push(signOf(infixes.child(i)), ...built<Piece[]>(operand)));
    return group(pieces);
  },
  Operand: (prefixes, primary, suffixes) => [
    ...prefixes.children.map(signOf),
    each<Suffix>(suffixes).reduce<Expression>((target, add) => add(target), built(primary)),
  ],

  Suffix_call: (_open, args, close) => (callee) => ({
    kind: 'call',
    callee,
    args: each<Argument[]>(args).flat(),
    ...spanning(callee, spanOf(close)),
  }),
  Suffix_index: (_open, index, close) => (target) => ({
    kind: 'index',
    target,
    index: built(index),
    ...spanning(target, spanOf(close)),
  }),
  Suffix_field: (_dot, name) => (target) => ({
    kind: 'field',
    target,
    field: nameOf(name),
    ...spanning(target, spanOf(name)),
  }),
  Argument(names, _colon, expression) {
    const [label] = names.children.map(nameOf);
    const value = built(expression);
    return { kind: 'argument', label, value, ...spanning(label ?? value, value) };
  },
  Items: (first, _commas, rest, _last) => [built(first), ...each(rest)],
  Arguments: (first, _commas, rest, _last) => [built(first), ...each(rest)],
  Parameters: (_open, names, _close) => names.asIteration().children.map(nameOf),

  Primary_function: (head, _arrow, body) =>
    lambda(head, head.ctorName === 'name' ? [nameOf(head)] : built<Name[]>(head), built(body)),
  Primary_round(open, contents, close) {
    const items = each<Expression[]>(contents).flat();
    const span = spanning(spanOf(open), spanOf(close));
    if (items.length === 1) return { kind: 'group', inner: items[0]!, ...span };
    if (items.length === 2 || items.length === 3) return { kind: 'point', items, ...span };
    throw new CompileError(
      span,
      items.length === 0
        ? 'These brackets are empty. A point is written (x, y).'
        : `A point has two or three numbers, but this has ${items.length}. A list takes square brackets.`,
    );
  },
  Primary_list: (open, contents, close) => ({
    kind: 'list',
    items: each<Expression[]>(contents).flat(),
    ...spanning(spanOf(open), spanOf(close)),
  }),
  Primary_choice(keyword, first, _elses, _ifs, rest, _else, last) {
    const branches = [built<Branch>(first), ...each<Branch>(rest)];
    const otherwise = built(last);
    return { kind: 'choice', branches, otherwise, ...spanning(spanOf(keyword), otherwise) };
  },
  Branch(test, _then, result) {
    const [condition, value] = [built(test), built(result)];
    return { kind: 'branch', condition, value, ...spanning(condition, value) };
  },

  name: nameOf,
  number: (literal) => ({ kind: 'number', ...LEAVES.number(literal.sourceString), ...spanOf(literal) }),
  string: (literal) => ({ kind: 'string', ...LEAVES.string(literal.sourceString), ...spanOf(literal) }),
};

const semantics = grammar.createSemantics().addOperation('tree', actions);

/** The rules that a match can start from, and the tree that each gives. */
export interface Rules {
  Statement: Statement;
  Expression: Expression;
  Operand: Piece[];
  name: Name;
}

/** The tree of a text, or the offset at which the grammar gave up. */
export function match<Rule extends keyof Rules>(rule: Rule, text: string): Rules[Rule] | number {
  const result = grammar.match(text, rule);
  return result.failed()
    ? result.getRightmostFailurePosition()
    : built<Rules[Rule]>(semantics(result) as Node);
}
