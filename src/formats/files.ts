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

/** The files that a text names. A string cannot be computed, so this needs no compiler, and a mistake does no harm. */
export function filesNamed(text: string, files: Files): Files {
  if (files.size === 0) return files;
  const names = stringsIn(text);
  const buffers = [...names].flatMap((name) => (files.has(name) ? urisIn(files.get(name)!) : []));
  return new Map([...files].filter(([name]) => names.has(name) || buffers.includes(bare(name))));
}

/** Not every exporter escapes a name, so a bare % stands for itself. */
export const pathOfUri = (uri: string): string => decodeURIComponent(uri.replace(/%(?![\da-f]{2})/gi, '%25'));

const bare = (path: string): string => path.replace(/.*[/\\]/, '');

const uris = new WeakMap<Uint8Array, string[]>();

/** The bare names of the files that a glTF names. It is asked at every keystroke, so it remembers. */
function urisIn(bytes: Uint8Array): string[] {
  const textOf = (end?: number): string =>
    new TextDecoder().decode(bytes.subarray(0, end)).replaceAll('\0', '');
  if (!uris.has(bytes)) {
    const found = /^(glTF|\W*\{)/.test(textOf(256))
      ? textOf().matchAll(/"uri"\s*:\s*("(?!data:)[^"]*")/g)
      : [];
    uris.set(
      bytes,
      [...found].flatMap(([, uri]) => {
        try {
          return bare(pathOfUri(JSON.parse(uri!) as string));
        } catch {
          return [];
        }
      }),
    );
  }
  return uris.get(bytes)!;
}
