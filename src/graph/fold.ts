import { type Operation, OPERATIONS } from './operations';
import { make, type Operand, Pace, signal, type Signal, type Table, valueOf } from './signal';

/** Builds an operation, unless constants or an identity give its result without one. */
export function operate(operation: Operation, ...operands: Operand[]): Signal {
  if (operands.every(isKnown)) {
    const evaluate: (...operands: number[]) => number = OPERATIONS[operation];
    return signal(evaluate(...(operands.map(valueOf) as number[])));
  }
  const simpler = identity(operation, operands[0]!, operands[1], operands[2]);
  return simpler === undefined
    ? make({ kind: 'operation', operation }, operands.map(signal))
    : signal(simpler);
}

const isKnown = (operand: Operand): boolean => typeof operand === 'number' || operand.kind === 'constant';

/** The largest whole power that is multiplied out. */
const MAX_PRODUCT = 64;

function identity(operation: Operation, p: Operand, q: Operand = 0, r: Operand = 0): Operand | undefined {
  const pValue = valueOf(p);
  const qValue = valueOf(q);
  switch (operation) {
    case 'add':
      return pValue === 0 ? q : qValue === 0 ? p : undefined;
    case 'sub':
      return qValue === 0 ? p : p === q ? 0 : pValue === 0 ? operate('neg', q) : undefined;
    case 'mul':
      return pValue === 0 || qValue === 0 ? 0 : pValue === 1 ? q : qValue === 1 ? p : undefined;
    case 'div':
      return qValue === 1 ? p : undefined;
    case 'pow':
      if (qValue === 0.5) return operate('sqrt', p);
      return Number.isInteger(qValue) && Math.abs(qValue!) <= MAX_PRODUCT
        ? wholePower(p, qValue!)
        : undefined;
    case 'select':
    case 'slot':
    case 'during':
      if (pValue !== undefined) return pValue !== 0 ? q : r;
      return q === r || (qValue !== undefined && qValue === valueOf(r)) ? q : undefined;
    default:
      return undefined;
  }
}

function wholePower(base: Operand, exponent: number): Operand {
  if (exponent < 0) return operate('div', 1, wholePower(base, -exponent));
  if (exponent === 0) return 1;
  const half = wholePower(base, Math.floor(exponent / 2));
  return operate('mul', operate('mul', half, half), exponent % 2 === 1 ? base : 1);
}

/** The entry at a whole `index` within the table. */
export function table(values: Table, index: Signal): Signal {
  const known = valueOf(index);
  return known === undefined ? make({ kind: 'table', values }, [index]) : signal(values[known] ?? values[0]!);
}

/** A node like this one, on other inputs. A copy of feedback is left open. */
export function rebuild(node: Signal, inputs: readonly Signal[]): Signal {
  switch (node.kind) {
    case 'operation':
      return operate(node.operation, ...inputs);
    case 'table':
      return table(node.values, inputs[0]!);
    case 'mark':
      return inputs.some(({ pace }) => pace === Pace.moving) ? make(node, inputs) : inputs[node.index]!;
    case 'feedback':
      return make({ ...node, loop: { purpose: node.loop.purpose } });
    default:
      return make(node, inputs);
  }
}
