// Says what a file is, and what to do with it, when it is not what is needed. It is loaded only for a file in doubt.
import { isZip, partOf } from '../bytes';
import { drawingFormatOf, type DrawingFormat, hasCalls, TELLING, type Use, useOf } from '../recognise';
import { recognise } from '../sound/recognise';
import { FormatError, textAtStart } from '../text';
import { containerOf, kindByContent, kindByEnding, listingOf } from './identify';
import { type Kind, UNPACK } from './kinds';

const USES: Readonly<Record<Use, { readonly noun: string; readonly call: string }>> = {
  sound: { noun: 'a sound', call: 'Play it with audio(…).' },
  svg: { noun: 'an SVG drawing', call: 'Draw it with svg(…).' },
  mesh: { noun: 'a model', call: 'Draw it with model(…).' },
  picture: { noun: 'a picture', call: 'Draw it with image(…) or raster(…).' },
  voxels: { noun: 'a MagicaVoxel scene', call: 'Show it with screen(backdrop: …).' },
  font: { noun: 'a font', call: 'Write with it in text("…", font: …).' },
};

const DRAWINGS: Readonly<Record<DrawingFormat, string>> = {
  png: 'a PNG picture',
  jpeg: 'a JPEG picture',
  webp: 'a WebP picture',
  gif: 'a GIF picture',
  svg: USES.svg.noun,
  obj: 'an OBJ model',
  stl: 'an STL model',
  gltf: 'a glTF model',
  font: USES.font.noun,
  vox: USES.voxels.noun,
};

/** Of the pictures and fonts that can be read. With such a name and no signature, a file is damaged. */
const SIGNED_ENDINGS = /\.(a?png|jpe?g|webp|gif|ttf|otf|woff2?|vox)$/i;

const unreadable = ({ what, advice }: Kind): FormatError =>
  new FormatError(`This is ${what}, which cannot be read. ${advice}`);

const misused = (what: string, use: Use, wanted: Use): FormatError =>
  new FormatError(`This is ${what}, not ${USES[wanted].noun}. ${USES[use].call}`);

/** For a file that has no signature but perhaps a container's. */
function refusalByName(
  head: Uint8Array,
  name: string,
  listing: string | undefined,
  wanted?: Use,
): FormatError | undefined {
  const text = textAtStart(head);
  const kind = (text !== undefined && hasCalls(text) ? undefined : kindByEnding(name)) ?? containerOf(head);
  if (kind?.mayBeSvg && (wanted ? wanted === 'svg' : /\.svgz?$/i.test(name))) return undefined;
  if (kind) return unreadable(kind);
  if (listing !== undefined && wanted) return unreadable({ what: 'a zip archive', advice: UNPACK });
  if (listing !== undefined)
    return new FormatError(`This zip file is not a bundle: it has no .xy patch in it. ${UNPACK}`);
  if (!wanted && text === undefined && SIGNED_ENDINGS.test(name))
    return new FormatError(
      'This does not begin as a file with its ending does. It may be damaged: get it again.',
    );
  return undefined;
}

async function refusalOf(file: Blob, name: string, wanted?: Use): Promise<FormatError | undefined> {
  const head = await partOf(file, 0, TELLING);
  if (head.length === 0) return undefined;
  const format = drawingFormatOf(head, file.size);
  if (format)
    return wanted && wanted !== useOf(format) ? misused(DRAWINGS[format], useOf(format), wanted) : undefined;
  const listing = await listingOf(file, head);
  if (!wanted && listing !== undefined && /\.xy$/im.test(listing)) return undefined;

  const kind = await kindByContent(file, head, name, listing);
  if (kind && !kind.mayPlay) return unreadable(kind);
  const sound = textAtStart(head) === undefined && !isZip(head) ? await recognise(file) : undefined;
  const plays = sound !== undefined && 'format' in sound;
  if (kind && !plays) return unreadable(kind);
  if (!sound) return refusalByName(head, name, listing, wanted);
  // The sound reader names the other kinds of sound that it cannot read.
  if (!wanted || wanted === 'sound') return undefined;
  return kind
    ? new FormatError(`This is ${kind.what}, not ${USES[wanted].noun}. ${kind.advice}`)
    : misused('a sound file', 'sound', wanted);
}

/**
 * Rejects with FormatError if a file is of a known kind that cannot be read, or is for another use than the one
 * `wanted`. It passes all else, since only a file's own reader can say what is wrong with it.
 */
export async function refuseUnreadable(file: Blob, name: string, wanted?: Use): Promise<void> {
  const refusal = await refusalOf(file, name, wanted);
  if (refusal) throw refusal;
}
