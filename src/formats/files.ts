import { clean } from '../syntax/clean';
import { LEAVES } from '../syntax/leaves';
import { tokenize } from '../syntax/tokens';

/** Files by the names that a patch calls them. */
export type Files = ReadonlyMap<string, Uint8Array>;

export const NO_FILES: Files = new Map();

/** In all channels of all the sound files of a patch: 134 MB, or six minutes of stereo at 44.1 kHz. */
export const MAX_SOUND_SAMPLES = 2 ** 25;

export function stringsIn(text: string): Set<string> {
  const strings = tokenize(clean(text).text).filter(({ kind }) => kind === 'string');
  return new Set(strings.map((token) => LEAVES.string(token.text).value));
}

/**
 * The files that a text names, and those that they need. A string cannot be computed, so this needs no compiler, and a
 * mistake does no harm. The page's first picture waits for this file, so it cannot import the formats' records: each
 * record's `needs` has its match here, and a test holds the two together.
 */
export function filesNamed(text: string, files: Files): Files {
  if (files.size === 0) return files;
  const names = stringsIn(text);
  const needed = [...names]
    .flatMap((name) => (files.has(name) ? buffersOf(files.get(name)!) : []))
    .map(bareName);
  return new Map([...files].filter(([name]) => names.has(name) || needed.includes(bareName(name))));
}

/** A browser is not told a dropped file's folder, so files are matched without theirs. */
export const bareName = (path: string): string => path.replace(/.*[/\\]/, '');

/** Not every exporter escapes a name, so a % that is no escape stands for itself. */
export function pathOfUri(uri: string): string {
  try {
    return decodeURIComponent(uri.replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    return uri;
  }
}

/** UTF-8, or ASCII in UTF-16. It is much smaller than `decodeText`, which the first picture does not load. */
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
