import type { Checked } from '../../../build/protocol';
import type { Fix } from '../../../syntax/diagnostic';

/** The fixes for the problems that touch some lines, placed in the text as the editor holds it: with no BOM, and no \r\n. */
export function fixesFor({ text, problems }: Checked, firstLine: number, lastLine: number): Fix[] {
  const inEditor = (offset: number): number =>
    text
      .slice(0, offset)
      .replace(/^\uFEFF/, '')
      .replaceAll('\r\n', '\n').length;
  const fixes = problems
    .filter(({ line, endLine }) => line <= lastLine && endLine >= firstLine)
    .flatMap(({ fix, file }) =>
      fix && fix.file === file ? { ...fix, start: inEditor(fix.start), end: inEditor(fix.end) } : (fix ?? []),
    );
  return [...new Map(fixes.map((fix) => [`${fix.start} ${fix.text}`, fix])).values()];
}

export function fixableLines({ problems }: Checked): number[] {
  return [...new Set(problems.flatMap(({ fix, line }) => (fix ? [line] : [])))];
}
