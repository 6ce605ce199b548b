import { MAX_FAULTS } from './limits';

/** Offsets into the patch's text, in UTF-16 code units. The end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** The file that the text is in, if it is not the patch's own. */
  readonly file?: string;
}

/** The place of a tree node or a token, without the rest of it. */
export const spanOf = ({ start, end, file }: Span): Span =>
  file === undefined ? { start, end } : { start, end, file };

/** An edit that mends a fault: `text` takes the place of the span. */
export interface Fix extends Span {
  readonly title: string;
  readonly text: string;
}

/** Something wrong with a patch, before it has been given a line and a column. */
export interface Fault extends Span {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly fix?: Fix;
  /** What was thrown. Its class may hold what is needed to give advice. */
  readonly cause?: CompileError;
}

/** Lines and columns count from 1. Columns count UTF-16 code units, as editors do. */
export interface Diagnostic extends Omit<Fault, 'cause'> {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** Where a problem is, as a sentence begins with it. */
export const placeOf = ({ file, line }: Diagnostic): string =>
  file ? `${file}, line ${line}` : `Line ${line}`;

/** A patch that cannot be compiled. */
export class PatchError extends Error {
  override readonly name = 'PatchError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics
        .map(({ file, line, column, message }) => `${file ? `${file}:` : ''}${line}:${column}: ${message}`)
        .join('\n'),
    );
  }
}

/** Thrown inside the compiler, to abandon the current statement. */
export class CompileError extends Error {
  readonly fault: Fault;

  constructor(span: Span, message: string, fix?: Fix) {
    super(message);
    this.fault = { severity: 'error', ...spanOf(span), message, ...(fix && { fix }) };
  }
}

/** A patch past one of the limits. It abandons the whole compilation. */
export class LimitError extends CompileError {}

export const faultOf = (cause: CompileError): Fault => ({ ...cause.fault, cause });

export function warning(span: Span, message: string, fix?: Fix): Fault {
  return { severity: 'warning', ...spanOf(span), message, ...(fix && { fix }) };
}

export function replace(span: Span, text: string, title = `Write ${text}`): Fix {
  return { ...spanOf(span), text, title };
}

export function spanning(first: Span, last: Span): Span {
  return { ...spanOf(first), end: last.end };
}

/** Runs `work`, and files what it finds wrong. Going past a limit is not survived. */
export function attempt<Result>(faults: Fault[], work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError) || error instanceof LimitError) throw error;
    faults.push(faultOf(error));
    return undefined;
  }
}

/** Gives the line and the column of each offset into a text. */
function placesIn(text: string): (offset: number) => [line: number, column: number] {
  const lineStarts = [text.startsWith('\uFEFF') ? 1 : 0];
  for (const { index, 0: ending } of text.matchAll(/\r\n?|\n/g)) lineStarts.push(index + ending.length);
  return (offset) => {
    const line = Math.max(
      0,
      lineStarts.findLastIndex((start) => start <= offset),
    );
    return [line + 1, Math.max(0, offset - lineStarts[line]!) + 1];
  };
}

/** Gives faults their lines and columns, in the order of the text and without repeats. `others` has the text of each file that they name. */
export function locate(
  text: string,
  faults: readonly Fault[],
  others?: ReadonlyMap<string, string>,
): Diagnostic[] {
  // Of several about one piece of text, the first found is the most particular.
  const distinct = new Map(
    faults.toReversed().map((fault) => [`${fault.start} ${fault.end} ${fault.file ?? ''}`, fault]),
  );
  const places = new Map<string | undefined, ReturnType<typeof placesIn>>();
  return [...distinct.values()]
    .sort(
      (first, second) => (first.file ?? '').localeCompare(second.file ?? '') || first.start - second.start,
    )
    .slice(0, MAX_FAULTS)
    .map(({ cause: _, ...fault }) => {
      const { file } = fault;
      const place = places.get(file) ?? placesIn(file === undefined ? text : others!.get(file)!);
      places.set(file, place);
      const [line, column] = place(fault.start);
      const [endLine, endColumn] = place(fault.end);
      return { ...fault, line, column, endLine, endColumn };
    });
}
