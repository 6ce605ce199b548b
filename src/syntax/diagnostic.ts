/** Offsets into the patch's text, in UTF-16 code units. The end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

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
}

/** Lines and columns count from 1. Columns count UTF-16 code units, as editors do. */
export interface Diagnostic extends Fault {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A patch that cannot be compiled. */
export class PatchError extends Error {
  override readonly name = 'PatchError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`).join('\n'));
  }
}
