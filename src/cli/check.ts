import { type Diagnostic, PatchError } from '../syntax/diagnostic';
import { compilePatch } from '../wasm/compile';
import type { Program } from '../wasm/program';
import { EXIT } from './failure';
import type { Source } from './input';
import { describe, printable } from './report';

function examine({ text }: Source): { program?: Program; diagnostics: readonly Diagnostic[] } {
  try {
    const program = compilePatch(text);
    return { program, diagnostics: program.warnings };
  } catch (error) {
    if (!(error instanceof PatchError)) throw error;
    process.exitCode = EXIT.badInput;
    return { diagnostics: error.diagnostics };
  }
}

/** Prints what is wrong with a patch. If any of it is an error, there is no program and the command fails. */
export function compileAloud(source: Source): Program | undefined {
  const { program, diagnostics } = examine(source);
  for (const diagnostic of diagnostics) console.error(describe(source, diagnostic));
  return program;
}

export function check(source: Source, { json }: { json?: boolean }): void {
  if (json) {
    const listed = examine(source).diagnostics.map(
      ({ severity, message, line, column, endLine, endColumn, fix }) => ({
        file: source.name,
        line,
        column,
        endLine,
        endColumn,
        severity,
        message,
        fix,
      }),
    );
    console.log(JSON.stringify(listed, undefined, 2));
  } else if (compileAloud(source)?.warnings.length === 0) {
    console.log(printable(`${source.name}: No problems.`));
  }
}
