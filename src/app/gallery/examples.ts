import shelves from '../../../examples/shelves.json';

const FILES = import.meta.glob<string>('../../../examples/*.xy', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export interface Example {
  readonly title: string;
  readonly text: string;
}

/** `two-words.xy` is "Two words". */
function exampleNamed(name: string): Example {
  const title = name.charAt(0).toUpperCase() + name.slice(1).replaceAll('-', ' ');
  return { title, text: FILES[`../../../examples/${name}.xy`]!.trimEnd() };
}

/** The patches in examples/, in the order of the gallery. */
export const SHELVES: ReadonlyMap<string, readonly Example[]> = new Map(
  Object.entries(shelves).map(([shelf, names]) => [shelf, names.map(exampleNamed)]),
);

export const EXAMPLES: readonly Example[] = [...SHELVES.values()].flat();
