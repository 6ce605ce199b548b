// The rules of `use` that the compiler and the editor share.
import { sourcePath } from '../../syntax/paths';
import type { Expression, Statement } from '../../syntax/tree';

/** A line such as `use("kit.xy")`. */
export interface Use {
  readonly statement: Statement;
  readonly name: Expression & { kind: 'string' };
  readonly path: string;
}

/** Those of a file, which has none if it gives `use` a meaning of its own. */
export function usesIn(statements: readonly Statement[], file: string | undefined): Use[] {
  if (statements.some((each) => each.kind === 'definition' && each.name.name === 'use')) return [];
  return statements.flatMap((statement) => {
    const { kind, value } = statement;
    if (kind !== 'drawing' || value.kind !== 'call') return [];
    const { callee, args } = value;
    if (callee.kind !== 'name' || callee.name !== 'use' || args.length !== 1) return [];
    const { label, value: name } = args[0]!;
    if (name.kind !== 'string' || (label && label.name !== 'file')) return [];
    return { statement, name, path: sourcePath(file, name.value) };
  });
}

/** The four definitions that the language reads belong to a kit's demo. */
export const isOffered = (name: string): boolean => !/^(x|y|freq|bpm)$/.test(name);
