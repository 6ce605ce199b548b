import { neg, not } from '../graph/arithmetic';
import { spend } from '../graph/counters';
import { join } from '../graph/cycle';
import { mapShape, point } from '../graph/point';
import { signal, valueOf } from '../graph/signal';
import { expectNumber, expectShape, list, type Value } from '../graph/value';
import { anything } from '../library/parameters';
import { CompileError, LimitError, replace, spanOf } from '../syntax/diagnostic';
import type { Branch, Call, Expression, Lambda, Name } from '../syntax/tree';
import { noteFrequency } from '../syntax/units';
import { bind, builtinValue, MethodCall, type Services } from './calls';
import { MAX_DEPTH } from './limits';
import type { Resolved } from './names';
import { chain, checkLength, field, index, pick, range, type Written } from './operators';

/** The arguments of the functions that are being called, innermost first. */
interface Frame {
  readonly values: ReadonlyMap<Name, Value>;
  readonly outer?: Frame | undefined;
  /** What stands to the left of the current `|>`. */
  readonly piped?: Value;
}

/** Binding a call's arguments takes as long as making this many nodes. */
const CALL_STEPS = 6;

/** Only the first is warned of, since the rest mostly follow from it. */
const nonFiniteCount = (): { met: number } => ({ met: 0 });

const TOP: Frame = { values: new Map() };

/** Expressions in the course of being evaluated. A patch inside another has its own evaluator, but the same stack. */
let depth = 0;

/** Runs a patch's expressions once, at compile time. What it computes are graphs. */
export class Evaluator {
  constructor(
    private readonly names: Resolved,
    private readonly definition: (name: Name) => Value,
    private readonly services: Services,
  ) {}

  evaluate(node: Expression, frame = TOP): Value {
    spend(1);
    if (depth === MAX_DEPTH) {
      throw new LimitError(
        node,
        `Calls go more than ${MAX_DEPTH} deep here, which is the limit. Does a function call itself?`,
      );
    }
    depth++;
    try {
      const value = this.dispatch(node, frame);
      if (value.type === 'number') this.checkFinite(valueOf(value) ?? 0, node);
      return value;
    } finally {
      depth--;
    }
  }

  private dispatch(node: Expression, frame: Frame): Value {
    const written = (part: Expression): Written => ({ value: this.evaluate(part, frame), span: part });
    switch (node.kind) {
      case 'number':
        return signal(node.value);
      case 'string':
        return { type: 'string', text: node.value, span: spanOf(node) };
      case 'name':
        return this.look(node, frame);
      case 'group':
        return this.evaluate(node.inner, frame);
      case 'point': {
        const [x, y, z] = node.items.map((item) =>
          expectNumber(written(item).value, item, 'Each part of a point'),
        );
        return point(x!, y!, z);
      }
      case 'list':
        checkLength(node.items.length, node);
        return list(node.items.map((item) => this.evaluate(item, frame)));
      case 'range':
        return range(written(node.from), written(node.to));
      case 'chain':
        return chain(node, (i) => this.evaluate(node.operands[i]!, frame));
      case 'join':
        return join(node.items.map((item) => expectShape(written(item).value, item, 'Each side of "&"')));
      case 'negate':
        return mapShape(expectShape(written(node.operand).value, node.operand, 'What follows "-"'), neg);
      case 'not':
        return not(expectNumber(written(node.operand).value, node.operand, 'What follows "not"'));
      case 'field':
        return field(written(node.target), node.field);
      case 'index':
        return index(written(node.target), written(node.index));
      case 'choice':
        return this.choose(node.branches, node.otherwise, frame);
      case 'function':
        return this.close(node, frame);
      case 'call':
        return this.call(node, frame);
      case 'pipe':
        return node.stages.reduce(
          (piped, stage) => this.evaluate(stage, { ...frame, piped }),
          written(node.source).value,
        );
      case 'piped':
        return frame.piped!;
    }
  }

  private look(node: Name, innermost: Frame): Value {
    const binder = this.names.bindings.get(node);
    if (!binder) {
      const builtin = this.names.builtins.get(node.name);
      return builtin
        ? builtinValue(node.name, builtin, node, this.services)
        : signal(noteFrequency(node.name)!);
    }
    for (let frame: Frame | undefined = innermost; frame; frame = frame.outer) {
      const value = frame.values.get(binder);
      if (value) return value;
    }
    return this.definition(binder);
  }

  /** A branch that a constant rules out is not evaluated, so it may be of any kind. */
  private choose(branches: readonly Branch[], otherwise: Expression, frame: Frame): Value {
    const open = [];
    let last = otherwise;
    for (const branch of branches) {
      const test = expectNumber(
        this.evaluate(branch.condition, frame),
        branch.condition,
        'What follows "if"',
      );
      if (test.kind !== 'constant')
        open.push({ test, value: this.evaluate(branch.value, frame), span: branch.value });
      else if (test.value !== 0) {
        last = branch.value;
        break;
      }
    }
    return open.reduceRight(
      (rest, { test, value, span }) => pick([value, rest], not(test), span),
      this.evaluate(last, frame),
    );
  }

  private close({ parameters, body }: Lambda, outer: Frame, name?: string): Value {
    spend(parameters.length);
    const params = Object.fromEntries(parameters.map((parameter) => [parameter.name, anything('value')]));
    return {
      type: 'function',
      name,
      call: (args, span) => {
        spend(args.length ** 2);
        if (name === undefined && args.length !== parameters.length) {
          const given = args.length === 1 ? 'one value, as in k => …' : `${args.length} values`;
          throw new CompileError(
            span,
            `This function must take ${given}, but it takes ${parameters.length}.`,
          );
        }
        const bound = bind(name ?? 'this function', params, args, span);
        const values = new Map(parameters.map((parameter) => [parameter, bound.get(parameter.name)!.value]));
        return this.evaluate(body, { values, outer });
      },
    };
  }

  /** As `evaluate`, but a function learns its name, for messages. */
  define({ name }: Name, value: Expression): Value {
    return value.kind === 'function' ? this.close(value, TOP, name) : this.evaluate(value);
  }

  private call(node: Call, frame: Frame): Value {
    const { callee } = node;
    if (callee.kind === 'field' && !/^[xyz]$/.test(callee.field.name))
      throw new MethodCall({ ...callee, start: callee.target.end }, callee.field, node);
    const target = this.evaluate(callee, frame);
    spend(CALL_STEPS);
    if (target.type !== 'function') throw notCallable(node);
    const args = node.args.map(({ label, value }) => ({
      label,
      value: this.evaluate(value, frame),
      span: value,
    }));
    return target.call(args, node);
  }

  private checkFinite(value: number, node: Expression): void {
    if (Number.isFinite(value) || this.services.once(nonFiniteCount).met++ > 0) return;
    this.services.warn(
      node,
      `This is ${Number.isNaN(value) ? 'not a number' : 'infinite'}. If it reaches the output, it plays as 0.`,
    );
  }
}

function notCallable({ callee, args }: Call): CompileError {
  const what = callee.kind === 'name' ? `"${callee.name}"` : 'This';
  if (args.length !== 1 || args[0]!.value.kind === 'piped')
    return new CompileError(callee, `${what} is not a function.`);
  const between = { ...callee, start: callee.end };
  return new CompileError(
    callee,
    `${what} is not a function. To multiply, write "*" before the bracket.`,
    replace(between, ' * ', 'Add "*"'),
  );
}
