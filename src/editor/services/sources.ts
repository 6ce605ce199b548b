// What the language services know of a patch's other files.
import { isOffered, usesIn } from '../../compiler/linking/uses';
import { Outline, type SourceStatement } from '../../syntax/outline';

/** The texts of a patch, seen from one of them. It is plain data, so it can be posted to the worker. */
export interface Sources {
  /** The one that is being edited. The patch's own has no path. */
  readonly file: string | undefined;
  readonly texts: ReadonlyMap<string | undefined, string>;
}

export const alone = (text: string): Sources => ({ file: undefined, texts: new Map([[undefined, text]]) });

/** A definition in a kit. */
export interface Borrowed {
  readonly file: string;
  readonly outline: Outline;
  readonly definition: SourceStatement;
}

/** Those of the kits that were last asked about. */
let kitOutlines = new Map<string, Outline>();

/** The outline of one file, with what its kits offer it. */
export class LinkedOutline extends Outline {
  readonly borrowed = new Map<string, Borrowed>();

  constructor(readonly sources: Sources) {
    const { file, texts } = sources;
    super(texts.get(file) ?? '');
    const lines = this.statements.filter(({ tokens }) => tokens[0]!.text === 'use');
    const uses = usesIn(
      lines.flatMap((line) => line.treeAt(line.start)?.root ?? []),
      file,
    );
    const earlier = kitOutlines;
    kitOutlines = new Map();
    for (const { path } of uses) {
      const text = texts.get(path) ?? '';
      const outline = earlier.get(text) ?? new Outline(text);
      kitOutlines.set(text, outline);
      for (const [name, definition] of outline.definitions)
        if (isOffered(name) && !this.borrowed.has(name))
          this.borrowed.set(name, { file: path, outline, definition });
    }
  }
}

export const borrowedBy = (outline: Outline): ReadonlyMap<string, Borrowed> =>
  outline instanceof LinkedOutline ? outline.borrowed : new Map();
