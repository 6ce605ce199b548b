// The files that a patch reaches: those that it names, and those that they name. This needs no compiler, so a mistake
// in the patch hides none. A file is known by its content, whatever its name.
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import { tagAt, viewOf } from '../formats/bytes';
import { stringsIn } from '../formats/files';
import { decodeText, FormatError } from '../formats/text';

/** Paths from a file's own folder. */
type Scan = (bytes: Uint8Array) => string[];

/** Bytes of a .glb before its JSON. */
const GLB_HEAD = 20;
/** Bytes that are enough to tell what a text is. */
const HEAD = 4096;
/** Names. A small file must not keep the command busy for long. */
const MAX_NAMES = 10_000;

/** Not every string is a file's name. Where one should be, the compiler says so. */
export function leaveOut(error: unknown): undefined {
  if (!(error instanceof FormatError)) throw error;
}

/** Empty unless the bytes are text that begins as `opening` does. */
function textOf(bytes: Uint8Array, opening: RegExp): string {
  try {
    return opening.test(decodeText(bytes.subarray(0, HEAD)).trimStart()) ? decodeText(bytes) : '';
  } catch (error) {
    leaveOut(error);
    return '';
  }
}

function gltfUris(bytes: Uint8Array, lists: readonly string[]): string[] {
  const packed = bytes.length >= GLB_HEAD && tagAt(bytes, 0) === 'glTF';
  const json = packed ? bytes.subarray(GLB_HEAD, GLB_HEAD + viewOf(bytes).getUint32(12, true)) : bytes;
  try {
    const gltf = JSON.parse(textOf(json, /^\{/)) as Record<string, unknown>;
    return lists
      .flatMap((list) => gltf[list] as { uri?: unknown } | undefined)
      .flatMap((item) =>
        typeof item?.uri === 'string' && !item.uri.startsWith('data:') ? unescape(item.uri) : [],
      );
  } catch {
    return [];
  }
}

/** The files that a glTF keeps its vertices in: all that is read beside a file. */
export const buffersIn: Scan = (bytes) => gltfUris(bytes, ['buffers']);

const SVG_LINK = /(?:href\s*=\s*["']|url\(\s*["']?)(?!data:)([^"'#)]{1,1024})/g;
/** An OBJ's materials, and their textures. */
const MATERIAL = /^[ \t]*(?:mtllib|map_\w+|bump|disp|norm)[ \t](.{1,1024})/gim;

/** Textures and linked pictures too. They are never drawn, but they are part of someone's artwork. */
const anythingIn: Scan = (bytes) => [
  ...gltfUris(bytes, ['buffers', 'images']),
  ...Array.from(textOf(bytes, /^</).matchAll(SVG_LINK), ([, link]) =>
    unescape(link!.replaceAll('&amp;', '&')),
  ),
  // Options may come before the name, and the name may have spaces in it.
  ...Array.from(textOf(bytes, /^(?:mtllib|newmtl)\s/m).matchAll(MATERIAL), ([, rest]) =>
    rest!.trim(),
  ).flatMap((rest) => [rest, ...rest.split(/\s+/)]),
];

/** Every name under which a file may be asked for. `bytesOf` is called once for each. */
export async function namesReached(
  text: string,
  bytesOf: (name: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>,
  scan = anythingIn,
): Promise<Set<string>> {
  const found = new Map<string, boolean>();
  /** A file that names itself by way of "./" would never run out of new spellings. */
  const scanned = new Set<string>();

  async function visit(name: string): Promise<boolean> {
    if (found.has(name) || found.size >= MAX_NAMES) return found.get(name) ?? false;
    const bytes = await bytesOf(name);
    found.set(name, bytes !== undefined);
    if (!bytes || scanned.has(posix.normalize(name))) return bytes !== undefined;
    scanned.add(posix.normalize(name));
    const folder = name.slice(0, Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    const buffers = new Set(buffersIn(bytes));
    for (const path of scan(bytes)) {
      // A reader tries a buffer's bare name next, since a browser is not told a dropped file's folder.
      if (!(await visit(folder + path)) && buffers.has(path)) await visit(posix.basename(path));
    }
    return true;
  }
  const named = stringsIn(text);
  for (const name of named) await visit(name);
  return new Set([...named, ...found.keys()]);
}
