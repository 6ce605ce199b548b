// One record for each format that a patch can use. The page, the command and `serve` know a format only by its record.
// `unreadable/` names the kinds of file that cannot be read.
import type { Opened } from '../compiler/builder';
import type { FileKinds } from '../library/builtin';
import type { Mesh } from '../library/drawing/mesh';
import { tagAt } from './bytes';
import { gltfPaths, pathOfUri } from './files';
import type { Face } from './font/face';
import type { Decoded } from './picture/pixels';
import type { Surroundings } from './reader';
import { definesNames, type FileStart, JSON_OBJECT, rootOf, stlSizeOf, withoutComments } from './sniff';
import { decodeText } from './text';

/** What a parser gives, by what its file is used for. All models share the steps that follow, as do pictures and fonts. */
interface Parsed {
  sound: Opened<FileKinds['sound']>;
  svg: Opened<FileKinds['svg']>;
  voxels: Opened<FileKinds['voxels']>;
  song: Opened<FileKinds['song']>;
  frames: Opened<FileKinds['frames']>;
  mesh: { mesh: Mesh; warnings?: string[] };
  picture: Decoded;
  font: Face;
}

/** Which functions of a patch take a file. */
export type Use = keyof Parsed;

/** It throws or rejects with FormatError. */
export type FormatParser<For extends Use> = (
  ...given: For extends 'picture' | 'font' ? [bytes: Uint8Array] : [bytes: Uint8Array, around: Surroundings]
) => Parsed[For] | Promise<Parsed[For]>;

export interface FormatFor<For extends Use> {
  readonly use: For;
  /** It follows "This is". */
  readonly noun: string;
  /** The first 16 bytes, one character for each. Letters alone could begin a patch, so it counts only in a file that is not text. */
  readonly signature?: RegExp;
  /** Asked of a file that has no format's signature. */
  readonly matches?: (start: FileStart) => boolean;
  /** Of its name. If the format can be text, a damaged or unusual file so named still goes to the parser, which can say what is wrong. */
  readonly ending?: RegExp;
  readonly loadParser: () => Promise<FormatParser<For>>;
  /** Added to a name that does not match `ending`, if a patch takes the file only by such a name. */
  readonly suffix?: string;
  /** Paths of the files that its parser reads beside it. Like `mentions`, it is given any file, and finds none in other formats. */
  readonly needs?: (bytes: Uint8Array) => string[];
  /** Paths of the files that it names and that are never drawn, such as textures. */
  readonly mentions?: (bytes: Uint8Array) => string[];
  /** The line of a patch that draws or plays it. `file` is its name in quotes. */
  readonly line: (file: string) => string;
}

export type FileFormat = { [For in Use]: FormatFor<For> }[Use];

const GLTF_ASSET = /"asset"\s*:\s*\{/;
const GLTF_LISTS = /"(accessors|bufferViews|extensionsUsed)"\s*:\s*\[/;
const TEXT_STL = /^\s*solid\b[^]*?\bfacet\s+normal\s/i;
const OBJ_VERTEX = /^[ \t]*v([ \t]+[-+]?[.\d][\d.,e+-]*){2}[ \t]+[-+]?[.\d\\]/im;
const OBJ_START = /^\s*(mtllib|usemtl|[ogsfv]|v[ntp])\s/;
/** An OBJ's material files, and the textures in those. */
const OBJ_MATERIAL = /^[ \t]*(?:mtllib|map_\w+|bump|disp|norm)[ \t](.{1,1024})/gim;
const SVG_LINK = /(?:href\s*=\s*["']|url\(\s*["']?)(?!data:)([^"'#)]{1,1024})/g;

/** `v -1 -2 -3` is a sum too, but only in a patch that defines `v`. */
function isTextModel(text: string, ...patterns: RegExp[]): boolean {
  const said = withoutComments(text);
  return patterns.every((pattern) => pattern.test(said)) && !definesNames(said);
}

/** The first group of each match, if the bytes are text and their first 4 kB match `opening`. */
function findAll(bytes: Uint8Array, opening: RegExp, pattern: RegExp): string[] {
  try {
    if (!opening.test(decodeText(bytes.subarray(0, 4096)).trimStart())) return [];
    return Array.from(decodeText(bytes).matchAll(pattern), ([, found]) => found!);
  } catch {
    return [];
  }
}

const PICTURE = { use: 'picture', line: (file: string) => `image(${file})` } as const;
const TURNING = '|> spin(0.1, axis: "y") |> rotate(20deg, axis: "x")';
const MODEL = { use: 'mesh', line: (file: string) => `model(${file}) * 0.55 ${TURNING}` } as const;

/** Of two that match a file, the first wins. */
const RECORDS = {
  png: {
    ...PICTURE,
    noun: 'a PNG picture',
    signature: /^\x89PNG/,
    ending: /\.a?png$/i,
    loadParser: async () => (await import('./picture/png')).decode,
  },
  jpeg: {
    ...PICTURE,
    noun: 'a JPEG picture',
    signature: /^\xFF\xD8\xFF/,
    ending: /\.jpe?g$/i,
    loadParser: async () => (await import('./picture/jpeg')).decode,
  },
  webp: {
    ...PICTURE,
    noun: 'a WebP picture',
    signature: /^RIFF[^]{4}WEBP/,
    ending: /\.webp$/i,
    loadParser: async () => (await import('./picture/webp')).decode,
  },
  gif: {
    ...PICTURE,
    noun: 'a GIF picture',
    signature: /^GIF8[79]a/,
    ending: /\.gif$/i,
    loadParser: async () => (await import('./picture/gif')).decode,
  },
  stl: {
    use: 'mesh',
    noun: 'an STL model',
    matches: ({ bytes, size, text }) => stlSizeOf(bytes) === size || isTextModel(text, TEXT_STL),
    ending: /\.stl$/i,
    loadParser: async () => (await import('./mesh/stl')).parseStl,
    // The programs that write STL have z up.
    line: (file) => `model(${file}) * 0.55 |> rotate(-90deg, axis: "x") ${TURNING}`,
  },
  obj: {
    ...MODEL,
    noun: 'an OBJ model',
    matches: ({ text }) => isTextModel(text, OBJ_START, OBJ_VERTEX),
    ending: /\.obj$/i,
    loadParser: async () => (await import('./mesh/obj')).parseObj,
    // Options may come before a name, and the name may have spaces in it.
    mentions: (bytes) =>
      findAll(bytes, /^(?:mtllib|newmtl)\s/m, OBJ_MATERIAL).flatMap((rest) => [
        rest.trim(),
        ...rest.trim().split(/\s+/),
      ]),
  },
  gltf: {
    ...MODEL,
    noun: 'a glTF model',
    signature: /^glTF[^ -~]\0\0/,
    // It may show what it is only at its end.
    matches: ({ bytes, text }) =>
      JSON_OBJECT.test(text) &&
      (GLTF_ASSET.test(text) || GLTF_LISTS.test(text) || GLTF_ASSET.test(new TextDecoder().decode(bytes))),
    ending: /\.(gltf|glb)$/i,
    loadParser: async () => (await import('./mesh/gltf')).readGltf,
    needs: (bytes) => gltfPaths(bytes, 'buffers', decodeText),
    mentions: (bytes) => gltfPaths(bytes, 'images', decodeText),
  },
  svg: {
    use: 'svg',
    noun: 'an SVG drawing',
    matches: ({ text, gunzipped = text }) =>
      rootOf(gunzipped)?.toLowerCase() === 'svg' ||
      (rootOf(gunzipped) === undefined && /^\s*<(\?xml|!--|!DOCTYPE svg)/i.test(gunzipped)),
    ending: /\.svgz?$/i,
    loadParser: async () => (await import('./svg')).readSvg,
    mentions: (bytes) =>
      findAll(bytes, /^</, SVG_LINK).map((link) => pathOfUri(link.replaceAll('&amp;', '&'))),
    line: (file) => `svg(${file})`,
  },
  vox: {
    use: 'voxels',
    noun: 'a MagicaVoxel scene',
    signature: /^VOX [^]{4}MAIN/,
    ending: /\.vox$/i,
    suffix: '.vox',
    loadParser: async () => (await import('./vox')).readVox,
    line: (file) => `screen(backdrop: ${file}, camera: (2, 1.5, 2.5), gaze: (-2, -1.5, -2.5))`,
  },
  font: {
    use: 'font',
    noun: 'a font',
    signature: /^(wOF[F2]|OTTO|ttcf|true)\0|^wOF[F2](OTTO|true|ttcf)|^\0\cA\0\0\0/,
    ending: /\.(ttf|otf|woff2?)$/i,
    loadParser: async () => (await import('./font/face')).faceIn,
    line: (file) => `text("Hello", font: ${file})`,
  },
  midi: {
    use: 'song',
    noun: 'a MIDI file',
    signature: /^(MThd\0|RIFF[^]{4}RMID)/,
    ending: /\.(midi?|rmi|kar)$/i,
    loadParser: async () => (await import('./midi')).readMidi,
    line: (file) =>
      `play(notes(${file}), (f, g) => circle(f) * adsr(g) * 0.15) + drums(notes(${file})) * 0.5`,
  },
  // These are the commonest kinds. `sound/recognise.ts` tells all of them apart, which may take more than a file's start.
  sound: {
    use: 'sound',
    noun: 'a sound file',
    matches: ({ bytes, isText }) =>
      !isText && /^(RIFF[^]{4}WAVE|FORM[^]{4}AIF|fLaC|OggS|ID3)/.test(tagAt(bytes, 0, 12)),
    loadParser: async () => (await import('./sound/clip')).readClip,
    line: (file) => `audio(${file})`,
  },
} satisfies Record<string, FileFormat>;

export type FormatName = keyof typeof RECORDS;

export const FILE_FORMATS: Readonly<Record<FormatName, FileFormat>> = RECORDS;
