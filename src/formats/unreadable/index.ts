// Says what a file is, and what to do with it, when it is not what is needed. It is loaded only for a file in doubt.
import { isZip, partOf } from '../bytes';
import { drawingFormatOf, findFormat } from '../recognise';
import { FILE_FORMATS, type Use } from '../records';
import { hasCalls, HEAD_BYTES } from '../sniff';
import { recognise } from '../sound/recognise';
import { FormatError, textAtStart } from '../text';
import { containerOf, kindByContent, kindByEnding, listingOf } from './identify';
import { UNPACK, type UnreadableKind } from './kinds';

const USES: Readonly<Record<Use, { readonly noun: string; readonly call: string }>> = {
  sound: { noun: 'a sound', call: 'Play it with audio(…).' },
  svg: { noun: 'an SVG drawing', call: 'Draw it with svg(…).' },
  mesh: { noun: 'a model', call: 'Draw it with model(…).' },
  picture: { noun: 'a picture', call: 'Draw it with image(…) or raster(…).' },
  frames: { noun: 'frames of lines', call: 'Play it with frames(…).' },
  voxels: { noun: 'a MagicaVoxel scene', call: 'Show it with screen(backdrop: …).' },
  song: { noun: 'a MIDI file', call: 'Play its notes with play(notes(…), …).' },
  font: { noun: 'a font', call: 'Write with it in text("…", font: …).' },
};

const unreadable = ({ what, advice }: UnreadableKind): FormatError =>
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
  if (!wanted && text === undefined && findFormat(({ matches, ending }) => !matches && ending?.test(name)))
    return new FormatError(
      'This does not begin as a file with its ending does. It may be damaged: get it again.',
    );
  return undefined;
}

async function refusalOf(file: Blob, name: string, wanted?: Use): Promise<FormatError | undefined> {
  const head = await partOf(file, 0, HEAD_BYTES);
  if (head.length === 0) return undefined;
  const format = drawingFormatOf(head, file.size);
  if (format) {
    const { noun, use } = FILE_FORMATS[format];
    return wanted && wanted !== use ? misused(noun, use, wanted) : undefined;
  }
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
    : misused(FILE_FORMATS.sound.noun, 'sound', wanted);
}

/**
 * Rejects with FormatError if a file is of a known kind that cannot be read, or is for another use than the one
 * `wanted`. It passes all else, since only a file's own reader can say what is wrong with it.
 */
export async function refuseUnreadable(file: Blob, name: string, wanted?: Use): Promise<void> {
  const refusal = await refusalOf(file, name, wanted);
  if (refusal) throw refusal;
}
