import sections from '../../../examples/sections.json';
import { type Files, stringsIn } from '../../formats/files';

const FILES = import.meta.glob<string>('../../../examples/*.xy', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const ADDRESSES = import.meta.glob<string>('../../../examples/*.{svg,obj,png,glb,webm}', {
  query: '?url',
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
export const SECTIONS: ReadonlyMap<string, readonly Example[]> = new Map(
  Object.entries(sections).map(([section, names]) => [section, names.map(exampleNamed)]),
);

/** The files in examples/ that a text names. One that cannot be fetched is left for the compiler to miss. */
export async function exampleFiles(text: string): Promise<Files> {
  const files = new Map<string, Uint8Array>();
  for (const name of stringsIn(text)) {
    const address = ADDRESSES[`../../../examples/${name}`];
    const response = address === undefined ? undefined : await fetch(address).catch(() => undefined);
    if (response?.ok) files.set(name, new Uint8Array(await response.arrayBuffer()));
  }
  return files;
}
