import { join } from 'node:path';
import { Build } from '../build/compile';
import { textOf } from '../formats/files';
import { warningsAt } from '../library/drawing/sample-budget';
import { type Diagnostic, PatchError } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';
import { type CommandInput, expectPatch, type PatchInput } from './input';
import { print } from './output';
import { describe, EXIT, printable } from './report';

interface Findings {
  readonly program?: Program;
  readonly diagnostics: readonly Diagnostic[];
  /** The patch, or one of its files, as messages show it. */
  readonly sourceOf: (file: string | undefined) => { name: string; text: string };
}

export async function examine(source: PatchInput): Promise<Findings> {
  const build = new Build();
  const sourceOf: Findings['sourceOf'] = (file) =>
    file === undefined
      ? source
      : { name: join(source.folder ?? '', file), text: textOf(build.usedFiles.get(file)) ?? '' };
  try {
    const program = await build.compile(source.text, source.files);
    return { program, diagnostics: program.warnings, sourceOf };
  } catch (error) {
    if (!(error instanceof PatchError)) throw error;
    return { diagnostics: error.diagnostics, sourceOf };
  }
}

/** Prints what is wrong with a patch. If any of it is an error, there is no program and the command fails. */
export async function compileAndReport(source: PatchInput, rate?: number): Promise<Program | undefined> {
  const { program, diagnostics, sourceOf } = await examine(source);
  if (!program) process.exitCode = EXIT.badInput;
  const worded = program && rate ? warningsAt(program, source.text, rate) : diagnostics;
  for (const diagnostic of worded) console.error(describe(sourceOf(diagnostic.file), diagnostic));
  return program;
}

export async function check(input: CommandInput, { json }: { json?: boolean }): Promise<void> {
  const source = expectPatch(input);
  if (json) {
    const { program, diagnostics, sourceOf } = await examine(source);
    if (!program) process.exitCode = EXIT.badInput;
    const listed = diagnostics.map(({ file, severity, message, line, column, endLine, endColumn, fix }) => ({
      file: sourceOf(file).name,
      line,
      column,
      endLine,
      endColumn,
      severity,
      message,
      fix: fix?.file === undefined ? fix : { ...fix, file: sourceOf(fix.file).name },
    }));
    await print(`${JSON.stringify(listed, undefined, 2)}\n`);
  } else if ((await compileAndReport(source))?.warnings.length === 0) {
    await print(printable(`${source.name}: No problems.\n`));
  }
}
