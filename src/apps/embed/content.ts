/** What an embed shows. It is plain data, so that it can be posted to a frame. */
export interface Content {
  /** A share link, or its fragment. It is decoded and never fetched. */
  readonly link: string | undefined;
  /** The patch, when there is no link. */
  readonly text: string;
  readonly code: 'hidden' | 'shown' | 'editable';
  /** For those who cannot see the figure. */
  readonly description: string | undefined;
  /** The words that lay out its bench, if it has one. */
  readonly bench: string | undefined;
}

export const TAG = 'bowditch-scope';
export const ATTRIBUTES = ['link', 'code', 'edit', 'description', 'bench'] as const;

/** From an element's attributes, or from the query of a frame's address, which has the same names. */
export function contentOf(
  attribute: (name: (typeof ATTRIBUTES)[number]) => string | null,
  text: string,
): Content {
  return {
    link: attribute('link') ?? undefined,
    text,
    code: attribute('edit') !== null ? 'editable' : attribute('code') !== null ? 'shown' : 'hidden',
    description: attribute('description') ?? undefined,
    bench: attribute('bench') ?? undefined,
  };
}

/** Text as it was before it was indented to suit the HTML round it. */
export function dedent(text: string): string {
  const [first = '', ...rest] = text.trimEnd().split('\n');
  const indent = rest.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least),
    Infinity,
  );
  return [first.trimStart(), ...rest.map((line) => line.slice(indent))].join('\n').replace(/^\n+/, '');
}
