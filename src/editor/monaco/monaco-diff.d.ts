// Monaco ships this module without types. tests/editor/controls/difference.test.ts holds it to these.
declare module 'monaco-editor/base/common/diff/diff' {
  interface Sequence {
    getElements(): string[];
  }

  interface Change {
    readonly originalStart: number;
    readonly originalLength: number;
    readonly modifiedStart: number;
    readonly modifiedLength: number;
  }

  export class LcsDiff {
    constructor(original: Sequence, modified: Sequence, shouldGoOn: () => boolean);
    ComputeDiff(pretty: boolean): { readonly quitEarly: boolean; readonly changes: readonly Change[] };
  }
}
