import type { Span } from './diagnostic';

type Node<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;

export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '^';
export type Comparator = '<' | '<=' | '>' | '>=' | '==' | '!=';
export type Operator = Arithmetic | Comparator | 'and' | 'or';

export type Name = Node<'name', { name: string }>;
export type Argument = Node<'argument', { label: Name | undefined; value: Expression }>;
export type Call = Node<'call', { callee: Expression; args: readonly Argument[] }>;
export type Lambda = Node<'function', { parameters: readonly Name[]; body: Expression }>;
export type Branch = Node<'branch', { condition: Expression; value: Expression }>;

/** Operators of one level: `operators[i]` stands between `operands[i]` and `operands[i + 1]`. */
export type Chain = Node<'chain', { operands: readonly Expression[]; operators: readonly Operator[] }>;

export type Expression =
  | Name
  | Call
  | Lambda
  | Chain
  | Node<'number', { value: number }>
  | Node<'string', { value: string }>
  | Node<'group', { inner: Expression }>
  | Node<'point' | 'list' | 'join', { items: readonly Expression[] }>
  | Node<'range', { from: Expression; to: Expression }>
  | Node<'negate' | 'not', { operand: Expression }>
  | Node<'field', { target: Expression; field: Name }>
  | Node<'index', { target: Expression; index: Expression }>
  | Node<'choice', { branches: readonly Branch[]; otherwise: Expression }>
  /** Each stage holds one `piped` argument, which stands for all that is to its left. */
  | Node<'pipe', { source: Expression; stages: readonly Expression[] }>
  | Node<'piped'>;

/** `f(p) = …` is held as `f = p => …`. */
export type Definition = Node<'definition', { name: Name; value: Expression }>;
export type Statement = Definition | Node<'drawing', { value: Expression }>;

export function children(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'call':
      return [node.callee, ...node.args.map(({ value }) => value)];
    case 'function':
      return [node.body];
    case 'chain':
      return node.operands;
    case 'group':
      return [node.inner];
    case 'point':
    case 'list':
    case 'join':
      return node.items;
    case 'range':
      return [node.from, node.to];
    case 'negate':
    case 'not':
      return [node.operand];
    case 'field':
      return [node.target];
    case 'index':
      return [node.target, node.index];
    case 'choice':
      return [...node.branches.flatMap(({ condition, value }) => [condition, value]), node.otherwise];
    case 'pipe':
      return [node.source, ...node.stages];
    case 'name':
    case 'number':
    case 'string':
    case 'piped':
      return [];
  }
}
