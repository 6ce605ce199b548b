/** An expression or a statement in WebAssembly's text format, folded. */
export type Code = string;

/** The operands of a load or a store at a fixed address. */
export const at = (address: number): Code => `offset=${address} (i32.const 0)`;

/** A function while it is being written. Its locals are vectors, unless it is told of others. */
export class Routine {
  private readonly lines: Code[] = [];
  private locals = 0;

  constructor(
    readonly name: string,
    private readonly declarations: Code = '',
  ) {}

  write(statement: Code): void {
    this.lines.push(statement);
  }

  /** Keeps a place here for statements that are found to be needed later. */
  gap(): (statement: Code) => void {
    const index = this.lines.push('') - 1;
    return (statement) => (this.lines[index]! += statement);
  }

  local(): string {
    return `$v${this.locals++}`;
  }

  /** Evaluates an expression once, here, for use more than once. */
  hold(expression: Code): Code {
    if (expression.startsWith('(local.get')) return expression;
    const local = this.local();
    this.write(`(local.set ${local} ${expression})`);
    return `(local.get ${local})`;
  }

  text(): Code {
    const locals = Array.from({ length: this.locals }, (_, i) => `(local $v${i} v128)`);
    return `(func ${this.name} ${this.declarations} ${locals.join('')}\n${this.lines.join('\n')})`;
  }
}
