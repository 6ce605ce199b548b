/** What a bench can show. These are the words of a figure's `bench` attribute. */
export const PARTS = ['dot', 'traces', 'phasors', 'tangents', 'cursors', 'readings'] as const;
export type BenchPart = (typeof PARTS)[number];

/** How many times slower than real time the dot can go. */
export const SLOWDOWNS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000];

export interface BenchLayout {
  readonly parts: readonly BenchPart[];
  readonly radians: boolean;
  readonly slowdown: number;
}

export const DEFAULT_LAYOUT: BenchLayout = {
  parts: ['dot', 'traces', 'phasors', 'readings'],
  radians: false,
  slowdown: 500,
};

/** Reads a layout from words such as `dot traces radians 1/2000`. If no part is named, it has the default parts. Throws RangeError. */
export function layoutOf(text: string): BenchLayout {
  const words: readonly string[] = text.toLowerCase().match(/[^\s,+]+/g) ?? [];
  const slowdown = SLOWDOWNS.find((each) => words.includes(`1/${each}`)) ?? DEFAULT_LAYOUT.slowdown;
  const known: readonly string[] = [...PARTS, 'radians', `1/${slowdown}`];
  const stray = words.find((word) => !known.includes(word));
  if (stray)
    throw new RangeError(
      `The bench has no "${stray}". It has ${PARTS.join(', ')}, radians, and one speed: 1/1, 1/2, 1/5, 1/10 and so on to 1/50000.`,
    );
  const parts = PARTS.filter((part) => words.includes(part));
  return {
    parts: parts.length > 0 ? parts : DEFAULT_LAYOUT.parts,
    radians: words.includes('radians'),
    slowdown,
  };
}

export const wordsOf = ({ parts, radians, slowdown }: BenchLayout): string[] => [
  ...parts,
  ...(radians ? ['radians'] : []),
  `1/${slowdown}`,
];

/** The query string that makes a link open with the bench. */
export const benchQuery = (layout: BenchLayout): string => `?bench=${wordsOf(layout).join('+')}`;

/** Reads the layout from a query string. If that has a mistake, the link still opens, with the default layout. */
export function askedLayout(search: string): { layout: BenchLayout; fault?: string } {
  try {
    return { layout: layoutOf(new URLSearchParams(search).get('bench') ?? '') };
  } catch (error) {
    return { layout: DEFAULT_LAYOUT, fault: (error as RangeError).message };
  }
}
