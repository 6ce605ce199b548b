// Files that are dropped to be drawn: the patch is given each, and a line that draws it.
import { type InputKind, inputKindOf } from '../../formats/input-kind';
import { bytesOf } from '../../formats/patch-file';
import { callFor, type DrawingFormat, isPicture, useOf } from '../../formats/recognise';
import { holdsBundle, MAX_BUNDLE } from '../../link';

export interface Drawing {
  readonly file: File;
  readonly format: DrawingFormat;
}

/** What is saved beside a model. */
const COMPANION = /\.(bin|mtl)$/i;
/** A model's textures, in the formats that cannot be read. */
const TEXTURE = /\.(tga|bmp|tiff?|dds|ktx2?|exr|hdr|avif|psd)$/i;

/** Rejects with FormatError if it is of a kind that cannot be read. A PNG with a patch inside is `packed`, as a bundle is. */
export async function kindOf(file: File): Promise<Exclude<InputKind, 'zip'> | 'packed'> {
  // This fails with a plain message for a folder.
  await bytesOf(file.slice(0, 1));
  const kind = await inputKindOf(file, file.name);
  return kind === 'zip' || (kind === 'png' && file.size <= MAX_BUNDLE && holdsBundle(await bytesOf(file)))
    ? 'packed'
    : kind;
}

/** Nothing, if any of the files is not a drawing. Pictures that come with a model are its textures. */
export async function drawingsAmong(files: readonly File[]): Promise<Drawing[] | undefined> {
  const drawings: Drawing[] = [];
  let textures = false;
  for (const file of files.filter(({ name }) => !COMPANION.test(name))) {
    const kind = await kindOf(file).catch(() => undefined);
    if (!kind && TEXTURE.test(file.name)) textures = true;
    else if (!kind || kind === 'patch' || kind === 'sound' || kind === 'packed') return undefined;
    else drawings.push({ file, format: kind });
  }
  if (drawings.some(({ format }) => useOf(format) === 'mesh'))
    return drawings.filter(({ format }) => !isPicture(format));
  return textures ? undefined : drawings;
}

export const lineFor = ({ file, format }: Drawing): string => callFor(format, file.name.normalize());

/** Someone who drops a PNG may have hoped for the patch that made it. */
export const noticeFor = ({ file, format }: Drawing): string =>
  format === 'png'
    ? `${file.name} has no patch inside, so its outlines are traced.`
    : `Added a line for ${file.name}.`;
