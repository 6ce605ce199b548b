import { type Diagnostic, type Fix, PatchError } from '../../../syntax/diagnostic';
import { compilePatch } from '../../../wasm/compile';

/** The fixes for the problems that touch some lines. They are worked out afresh, so they always fit the text. */
export function fixesFor(text: string, firstLine: number, lastLine: number): Fix[] {
  const fixes = problemsOf(text)
    .filter(({ line, endLine }) => line <= lastLine && endLine >= firstLine)
    .flatMap(({ fix }) => fix ?? []);
  return [...new Map(fixes.map((fix) => [`${fix.start} ${fix.text}`, fix])).values()];
}

export function fixableLines(text: string): number[] {
  return [...new Set(problemsOf(text).flatMap(({ fix, line }) => (fix ? [line] : [])))];
}

function problemsOf(text: string): readonly Diagnostic[] {
  try {
    return compilePatch(text).warnings;
  } catch (error) {
    if (error instanceof PatchError) return error.diagnostics;
    throw error;
  }
}
