import { clean } from '../syntax/clean';
import { LEAVES } from '../syntax/leaves';
import { pathFrom, sourcePath } from '../syntax/paths';
import { tokenize } from '../syntax/tokens';
import { decodeText } from './text';

/** Files by the names that a patch calls them. */
export type Files = ReadonlyMap<string, Uint8Array>;

export const NO_FILES: Files = new Map();

/** In all channels of all the sound files of a patch: 134 MB, or six minutes of stereo at 44.1 kHz. */
export const MAX_SOUND_SAMPLES = 2 ** 25;

export function stringsIn(text: string): Set<string> {
  const strings = tokenize(clean(text).text).filter(({ kind }) => kind === 'string');
  return new Set(strings.map((token) => LEAVES.string(token.text).value));
}

const texts = new WeakMap<Uint8Array, string | undefined>();

/** A patch's file as text, if it is text. It is asked at every keystroke, so it remembers. */
export function textOf(bytes: Uint8Array | undefined): string | undefined {
  if (!bytes || texts.has(bytes)) return bytes && texts.get(bytes);
  try {
    texts.set(bytes, decodeText(bytes));
  } catch {
    texts.set(bytes, undefined);
  }
  return texts.get(bytes);
}

/** Whether a path stands for numbered files: it has one `*`, in a name with an ending. No other string can name many files. */
export const isPattern = (path: string): boolean => /^[^*]*\*[^*/]*\.\w+$/.test(path);

/** A `*` stands for any characters but `/`. Hidden files, such as the `._` twins that a Mac makes, never match. */
export function filesMatching(pattern: string, names: Iterable<string>): string[] {
  const [head, tail] = pattern.split('*') as [string, string];
  return [...names].filter(
    (name) =>
      name.startsWith(head) &&
      name.slice(head.length).endsWith(tail) &&
      !name.includes('/', head.length) &&
      bareName(name)[0] !== '.',
  );
}

/** Every path that a string may mean, in a text and in the patches among `files` that it reaches. */
export function pathsNamed(text: string, files: Files): Set<string> {
  const paths = new Set<string>();
  const sources = new Map<string | undefined, string>([[undefined, text]]);
  for (const [file, source] of sources) {
    for (const name of stringsIn(source)) {
      const path = sourcePath(file, name);
      paths.add(pathFrom(file, name));
      if (!files.has(path)) continue;
      paths.add(path);
      sources.set(path, textOf(files.get(path)) ?? '');
    }
  }
  for (const path of [...paths].filter(isPattern))
    for (const name of filesMatching(path, files.keys())) paths.add(name);
  return paths;
}

/**
 * The files that a text names at any depth, and those that they need. A string cannot be computed, so this needs no compiler, and a
 * mistake does no harm. The page's first picture waits for this file, so it cannot import the formats' records: each
 * record's `needs` has its match here, and a test holds the two together.
 */
export function filesNamed(text: string, files: Files): Files {
  if (files.size === 0) return files;
  const names = pathsNamed(text, files);
  const needed = [...names]
    .flatMap((name) => (files.has(name) ? buffersOf(files.get(name)!) : []))
    .map(bareName);
  return new Map([...files].filter(([name]) => names.has(name) || needed.includes(bareName(name))));
}

/** A browser is not told a dropped file's folder, so files are matched without theirs. */
export const bareName = (path: string): string => path.replace(/.*[/\\]/, '');

/** With its last `/`, or empty. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** Not every exporter escapes a name, so a % that is no escape stands for itself. */
export function pathOfUri(uri: string): string {
  try {
    return decodeURIComponent(uri.replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    return uri;
  }
}

/** UTF-8, or ASCII in UTF-16. It never throws. */
const decodeRoughly = (bytes: Uint8Array): string =>
  new TextDecoder().decode(bytes).replace(/^\uFFFD+|\0/g, '');

/** The paths in one of a glTF's lists. None, if the file is damaged or of another format. */
export function gltfPaths(
  bytes: Uint8Array,
  list: 'buffers' | 'images',
  decode: (bytes: Uint8Array) => string,
): string[] {
  try {
    // A .glb has the length of its JSON at byte 12, and the JSON from byte 20.
    const isBinary = decode(bytes.subarray(0, 4)) === 'glTF';
    const json = isBinary
      ? bytes.subarray(20, 20 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true))
      : bytes;
    if (!/^\s*\{/.test(decode(json.subarray(0, 4096)))) return [];
    const items = (JSON.parse(decode(json)) as Record<string, ({ uri?: unknown } | null)[]>)[list] ?? [];
    return items.flatMap((item) =>
      typeof item?.uri === 'string' && !item.uri.startsWith('data:') ? pathOfUri(item.uri) : [],
    );
  } catch {
    return [];
  }
}

const buffers = new WeakMap<Uint8Array, string[]>();

/** The files that a glTF keeps its vertices in. It is asked at every keystroke, so it remembers. */
const buffersOf = (bytes: Uint8Array): string[] =>
  buffers.get(bytes) ?? buffers.set(bytes, gltfPaths(bytes, 'buffers', decodeRoughly)).get(bytes)!;
