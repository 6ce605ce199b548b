import { compileDocument } from '../build/compile';
import { warningsAt } from '../library/drawing/sample-budget';
import { type Diagnostic, PatchError } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';
import { type CommandInput, expectPatch, type PatchInput } from './input';
import { print } from './output';
import { describe, EXIT, printable } from './report';

async function examine({
  text,
  files,
}: PatchInput): Promise<{ program?: Program; diagnostics: readonly Diagnostic[] }> {
  try {
    const program = await compileDocument(text, files);
    return { program, diagnostics: program.warnings };
  } catch (error) {
    if (!(error instanceof PatchError)) throw error;
    process.exitCode = EXIT.badInput;
    return { diagnostics: error.diagnostics };
  }
}

/** Prints what is wrong with a patch. If any of it is an error, there is no program and the command fails. */
export async function compileAndReport(source: PatchInput, rate?: number): Promise<Program | undefined> {
  const { program, diagnostics } = await examine(source);
  const worded = program && rate ? warningsAt(program, source.text, rate) : diagnostics;
  for (const diagnostic of worded) console.error(describe(source, diagnostic));
  return program;
}

export async function check(input: CommandInput, { json }: { json?: boolean }): Promise<void> {
  const source = expectPatch(input);
  if (json) {
    const listed = (await examine(source)).diagnostics.map(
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
    await print(`${JSON.stringify(listed, undefined, 2)}\n`);
  } else if ((await compileAndReport(source))?.warnings.length === 0) {
    await print(printable(`${source.name}: No problems.\n`));
  }
}
