// Which of the kinds that can be read a file is, and the call that draws it. `unreadable/` names all other kinds.
import { Gunzip } from 'fflate';
import { isGzip, join, tagAt, viewOf } from './bytes';
import { textAtStart } from './text';

const PICTURES = ['png', 'jpeg', 'webp', 'gif'] as const;
export type PictureFormat = (typeof PICTURES)[number];
export type DrawingFormat = PictureFormat | 'svg' | 'obj' | 'stl' | 'gltf' | 'font' | 'vox';

/** Which function of a patch a file is for. */
export type Use = 'sound' | 'svg' | 'mesh' | 'picture' | 'voxels' | 'font';

export const isPicture = (format: DrawingFormat | undefined): format is PictureFormat =>
  PICTURES.some((each) => each === format);

export function useOf(format: DrawingFormat): Use {
  if (isPicture(format)) return 'picture';
  if (format === 'svg' || format === 'font') return format;
  return format === 'vox' ? 'voxels' : 'mesh';
}

/** Bytes that are enough to tell. A drawing may begin with a long comment, and gzip with a block of 64 kB. */
export const TELLING = 2 ** 17;
/** Bytes that hold any of the signatures here. */
const SIGNATURE = 16;

/** Letters alone could begin a patch, so these count only in a file that is not text. */
const SIGNATURES: readonly (readonly [RegExp, DrawingFormat])[] = [
  [/^\x89PNG/, 'png'],
  [/^\xFF\xD8\xFF/, 'jpeg'],
  [/^RIFF[^]{4}WEBP/, 'webp'],
  [/^GIF8[79]a/, 'gif'],
  [/^glTF[^ -~]\0\0/, 'gltf'],
  [/^VOX [^]{4}MAIN/, 'vox'],
  [/^(wOF[F2]|OTTO|ttcf|true)\0|^wOF[F2](OTTO|true|ttcf)|^\0\cA\0\0\0/, 'font'],
];
const PLAIN_SOUND = /^(RIFF[^]{4}WAVE|FORM[^]{4}AIF|fLaC|OggS|ID3)/;

/** What may come before the outermost element of XML. A DOCTYPE may hold declarations in square brackets. */
const PROLOG = /\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(\[[^]*?\]\s*)?>/iy;
const JSON_OBJECT = /^\s*\{\s*["}]/;
const GLTF_ASSET = /"asset"\s*:\s*\{/;
const GLTF_LISTS = /"(accessors|bufferViews|extensionsUsed)"\s*:\s*\[/;
const TEXT_STL = /^\s*solid\b[^]*?\bfacet\s+normal\s/i;
const OBJ_VERTEX = /^[ \t]*v([ \t]+[-+]?[.\d][\d.,e+-]*){2}[ \t]+[-+]?[.\d\\]/im;
const OBJ_START = /^\s*(mtllib|usemtl|[ogsfv]|v[ntp])\s/;

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const DEFINITION = String.raw`${NAME}[ \t]*(\([^()\n]*\)[ \t]*)?=`;
/** A block comment, a bracket, a definition, a call, or a name that is piped. */
const PATCH_START = new RegExp(String.raw`^\s*(/\*|\(|${DEFINITION}|${NAME}(\(|\s*\|>))`, 'u');
const DEFINES = new RegExp(String.raw`(^|;)[ \t]*${DEFINITION}`, 'mu');

/** The name of XML's outermost element, with no prefix. Nothing, if the text is not XML or ends before it. */
export function rootOf(text: string): string | undefined {
  let at = 0;
  for (PROLOG.lastIndex = 0; PROLOG.test(text);) at = PROLOG.lastIndex;
  return /^<(?:[\w.-]+:)?([\w.-]+)/.exec(text.slice(at))?.[1];
}

const isSvg = (text: string): boolean =>
  (rootOf(text) ?? (/^\s*<(\?xml|!--|!DOCTYPE svg)/i.test(text) ? 'svg' : '')).toLowerCase() === 'svg';

/** Those of a patch, and those of OBJ and its like. Two slashes also stand between the numbers of an OBJ face. */
const withoutComments = (text: string): string => text.replace(/(#|^[ \t]*\/\/).*/gm, '');

/** `v -1 -2 -3` is a sum too, but only in a patch that defines `v`. */
function textModelIn(text: string): DrawingFormat | undefined {
  const said = withoutComments(text);
  const format = TEXT_STL.test(said)
    ? 'stl'
    : OBJ_START.test(said) && OBJ_VERTEX.test(said)
      ? 'obj'
      : undefined;
  return format && !DEFINES.test(said) ? format : undefined;
}

/** The start of what a gzip file holds. Nothing, if it is another kind of file. */
export function gunzippedStart(head: Uint8Array): Uint8Array | undefined {
  if (!isGzip(head)) return undefined;
  const [parts, bite] = [[] as Uint8Array[], 1024];
  let size = 0;
  const stream = new Gunzip((part) => {
    parts.push(part);
    size += part.length;
  });
  try {
    for (let at = 0; at < head.length && size < TELLING; at += bite)
      stream.push(head.subarray(at, at + bite));
  } catch {
    // What came before the damage may be enough to tell.
  }
  return join(parts).subarray(0, TELLING);
}

/** The size that a binary STL file which begins so must have. It has no signature. */
export const stlSizeOf = (head: Uint8Array): number =>
  head.length > 84 ? 84 + 50 * viewOf(head).getUint32(80, true) : NaN;

export const isJson = (head: Uint8Array): boolean => JSON_OBJECT.test(textAtStart(head) ?? '');

/** From the first `TELLING` bytes or more of a file of `size` bytes. glTF may show what it is only at its end. */
export function drawingFormatOf(bytes: Uint8Array, size = bytes.length): DrawingFormat | undefined {
  const head = bytes.subarray(0, TELLING);
  const plain = textAtStart(head);
  const signature = tagAt(head, 0, SIGNATURE);
  const signed = plain === undefined && SIGNATURES.find(([pattern]) => pattern.test(signature));
  if (signed) return signed[1];
  if (stlSizeOf(head) === size) return 'stl';
  const unzipped = gunzippedStart(head);
  if (unzipped) return isSvg(textAtStart(unzipped) ?? '') ? 'svg' : undefined;
  // A text file with a stray control character in it is still for its own reader to judge.
  const text = plain ?? new TextDecoder().decode(head);
  if (isSvg(text)) return 'svg';
  if (!JSON_OBJECT.test(text)) return textModelIn(text);
  const gltf =
    GLTF_ASSET.test(text) || GLTF_LISTS.test(text) || GLTF_ASSET.test(new TextDecoder().decode(bytes));
  return gltf ? 'gltf' : undefined;
}

/** Whether a file is text that begins as most patches do, and as no other kind of file does. */
export const beginsAsPatch = (head: Uint8Array): boolean =>
  PATCH_START.test((textAtStart(head) ?? '').replace(/^[ \t]*\/\/.*/gm, ''));

/** Whether text has a call or a pipe in it, outside comments. It is then a patch, whatever its name. */
export const hasCalls = (text: string): boolean => /\|>|\w\(/.test(withoutComments(text));

/** Whether a file has the signature of one of the commonest kinds of sound. */
export const beginsAsSound = (head: Uint8Array): boolean =>
  PLAIN_SOUND.test(tagAt(head, 0, SIGNATURE)) && textAtStart(head.subarray(0, TELLING)) === undefined;

/** A name as a string of the language. */
const literal = (name: string): string => `"${name.replace(/["\\]/g, '\\$&')}"`;

const TURNING = '|> spin(0.1, axis: "y") |> rotate(20deg, axis: "x")';

export function callFor(format: DrawingFormat, name: string): string {
  if (isPicture(format)) return `image(${literal(name)})`;
  switch (format) {
    case 'svg':
      return `svg(${literal(name)})`;
    case 'vox':
      return `screen(backdrop: ${literal(name)}, camera: (2, 1.5, 2.5), gaze: (-2, -1.5, -2.5))`;
    case 'font':
      return `text("Hello", font: ${literal(name)})`;
    // The programs that write STL have z up.
    case 'stl':
      return `model(${literal(name)}) * 0.55 |> rotate(-90deg, axis: "x") ${TURNING}`;
    default:
      return `model(${literal(name)}) * 0.55 ${TURNING}`;
  }
}
