/** An expression or a statement in WebAssembly's text format, folded. */
export type Code = string;

/** The operands of a load or a store at a fixed address. */
export const at = (address: number): Code => `offset=${address} (i32.const 0)`;

/** A function while it is being written. Its locals are vectors, unless it is told of others. */
export class Routine {
  private readonly lines: Code[] = [];
  private locals = 0;
  private readonly declared: number;

  constructor(
    readonly name: string,
    private readonly declarations: Code = '',
  ) {
    this.declared = declarations.match(/\((param|local) /g)?.length ?? 0;
  }

  write(statement: Code): void {
    this.lines.push(statement);
  }

  /** Keeps a place here for statements that are found to be needed later. */
  gap(): (statement: Code) => void {
    const index = this.lines.push('') - 1;
    return (statement) => (this.lines[index]! += statement);
  }

  /** By number, which assembles faster than a name. */
  local(): string {
    return String(this.declared + this.locals++);
  }

  /** Evaluates an expression once, here, for use more than once. */
  hold(expression: Code): Code {
    if (expression.startsWith('(local.get')) return expression;
    const local = this.local();
    this.write(`(local.set ${local} ${expression})`);
    return `(local.get ${local})`;
  }

  text(): Code {
    return `(func ${this.name} ${this.declarations} (local${' v128'.repeat(this.locals)})\n${this.lines.join('\n')})`;
  }
}
