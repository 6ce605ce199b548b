/** What a bench can show, by the words of a figure's `bench` attribute. */
export const PARTS = ['dot', 'traces', 'phasors', 'tangents', 'cursors', 'readings'] as const;
export type Part = (typeof PARTS)[number];

/** How many times slower than real time the dot can go. */
export const SLOWDOWNS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000];

export interface Layout {
  readonly parts: readonly Part[];
  readonly radians: boolean;
  readonly slowdown: number;
}

export const USUAL: Layout = {
  parts: ['dot', 'traces', 'phasors', 'readings'],
  radians: false,
  slowdown: 500,
};

/** From words such as `dot traces radians 1/2000`. With no part named, it has the usual ones. Throws RangeError. */
export function layoutOf(text: string): Layout {
  const words: readonly string[] = text.toLowerCase().match(/[^\s,+]+/g) ?? [];
  const slowdown = SLOWDOWNS.find((each) => words.includes(`1/${each}`)) ?? USUAL.slowdown;
  const known: readonly string[] = [...PARTS, 'radians', `1/${slowdown}`];
  const stray = words.find((word) => !known.includes(word));
  if (stray)
    throw new RangeError(
      `The bench has no "${stray}". It has ${PARTS.join(', ')}, radians, and one speed: 1/1, 1/2, 1/5, 1/10 and so on to 1/50000.`,
    );
  const parts = PARTS.filter((part) => words.includes(part));
  return { parts: parts.length > 0 ? parts : USUAL.parts, radians: words.includes('radians'), slowdown };
}

export const wordsOf = ({ parts, radians, slowdown }: Layout): string[] => [
  ...parts,
  ...(radians ? ['radians'] : []),
  `1/${slowdown}`,
];
