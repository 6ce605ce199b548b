const FILES = import.meta.glob<string>('../../examples/*.xy', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The patches in examples/, by title: `two-words.xy` is "Two words". */
export const EXAMPLES: ReadonlyMap<string, string> = new Map(
  Object.entries(FILES).map(([path, text]) => {
    const name = path.replace(/^.*\/|\.xy$/g, '').replaceAll('-', ' ');
    return [name.charAt(0).toUpperCase() + name.slice(1), text.trimEnd()];
  }),
);

export const OPENING_PATCH = EXAMPLES.get('Bloom')!;
