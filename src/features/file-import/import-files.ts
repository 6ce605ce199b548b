import type { OpenDocument } from '../../document/document';
import { appendLines } from '../../document/edit';
import { OpenPatch, type PatchDocument } from '../../document/patch';
import { type Files, NO_FILES, stringsIn } from '../../formats/files';
import { bytesOf, readPatchFile } from '../../formats/patch-file';
import { beginsAsPatch } from '../../formats/recognise';
import { FormatError } from '../../formats/text';
import { MAX_BUNDLE, unpackDocument } from '../../link';
import { megabytes } from '../../link/limits';
import type { Notice } from '../../ui/notice';
import { type Drawing, drawingsAmong, kindOf, lineFor, noticeFor } from './drawings';

const list = (files: readonly File[]): string =>
  new Intl.ListFormat('en-GB').format(files.map(({ name }) => name));

/** Puts the file's name before whatever is wrong with it. */
function reading<Result>(file: File, read: (file: File) => Promise<Result>): Promise<Result> {
  return read(file).catch((error: unknown) => {
    throw error instanceof FormatError ? new FormatError(`${file.name}: ${error.message}`) : error;
  });
}

async function whole(file: File): Promise<Uint8Array> {
  if (file.size > MAX_BUNDLE)
    throw new FormatError(`This file is too large: the limit is ${megabytes(MAX_BUNDLE)}.`);
  return bytesOf(file);
}

async function readDocument(file: File): Promise<PatchDocument> {
  const kind = await kindOf(file);
  if (kind === 'packed') return unpackDocument(await whole(file));
  if (kind !== 'patch') throw new FormatError('This is not a patch or a bundle.');
  return { text: await readPatchFile(file), files: NO_FILES };
}

/** What a text calls a file. A browser is not told a file's folder, so "sounds/kick.wav" will do for kick.wav. */
function namesFor(file: File, text: string): string[] {
  const own = file.name.normalize();
  const names = [...stringsIn(text)].filter((name) => name.normalize().split(/[/\\]/).at(-1) === own);
  const exact = names.filter((name) => name.normalize() === own);
  return exact.length > 0 ? exact : names;
}

/** Each file under the names that a text has for it, or else its own, for the text to name later. */
async function filesFor(text: string, given: readonly File[]): Promise<Files> {
  const files = new Map<string, Uint8Array>();
  for (const file of given) {
    const [bytes, names] = [await reading(file, whole), namesFor(file, text)];
    for (const name of names.length > 0 ? names : [file.name.normalize()]) files.set(name, bytes);
  }
  return files;
}

interface Found {
  readonly file: File;
  readonly work: PatchDocument;
}

const looksLikePatch = (text: string, beside: readonly File[]): boolean =>
  beginsAsPatch(new TextEncoder().encode(text)) || beside.some((file) => namesFor(file, text).length > 0);

/** Of several files, the one to open: a patch or a bundle by its name, or failing that by its content. */
async function findPatch(files: readonly File[]): Promise<Found | undefined> {
  const likely = files.filter(({ name }) => /\.(xy|zip)$/i.test(name));
  const found: Found[] = [];
  for (const file of likely.length > 0 ? likely : files) {
    const read = reading(file, readDocument);
    const work = await (likely.length > 0 || files.length === 1 ? read : read.catch(() => undefined));
    // A licence or a style sheet is text too.
    const isStray = work && likely.length === 0 && files.length > 1 && !looksLikePatch(work.text, files);
    if (work && !isStray) found.push({ file, work });
  }
  const patches = found.filter(
    ({ file }) => !found.some((other) => other.file !== file && namesFor(file, other.work.text).length > 0),
  );
  if (patches.length > 1)
    throw new FormatError(
      `Only one patch can be opened at a time, and here are ${list(patches.map(({ file }) => file))}.`,
    );
  return patches[0];
}

/** What files are given to. */
export interface Recipients {
  readonly doc: OpenDocument;
  /** Rejects with FormatError. */
  readonly playSound: (file: File) => Promise<void>;
}

async function take(files: readonly File[], { doc, playSound }: Recipients): Promise<string> {
  const text = doc.text.peek();
  const unnamed = files.filter((file) => namesFor(file, text).length === 0);
  const drawings = await drawingsAmong(unnamed);
  const draw = async (chosen: readonly Drawing[]): Promise<string> => {
    const added = await filesFor(text, files);
    doc.change({ origin: 'tool', files: added, edits: [appendLines(doc.text.peek(), chosen.map(lineFor))] });
    return chosen.map(noticeFor).join(' ');
  };
  if (drawings?.length) return draw(drawings);

  const lone = files.length === 1 ? unnamed[0] : undefined;
  if (lone && (await reading(lone, kindOf)) === 'sound') {
    await reading(lone, playSound);
    return `Opened ${lone.name}.`;
  }

  const found = drawings && unnamed.length < files.length ? undefined : await findPatch(unnamed);
  if (found) {
    const others = files.filter((file) => file !== found.file);
    const added = await filesFor(found.work.text, others);
    const contents = { text: found.work.text, files: new Map([...found.work.files, ...added]) };
    doc.open(new OpenPatch(contents, 'own', { name: found.file.name.replace(/\.[^.]*$/, '') }));
    return `Opened ${found.file.name}${others.length > 0 ? `, with ${list(others)}` : ''}.`;
  }

  if (unnamed.length === files.length) {
    for (const file of files) await reading(file, kindOf);
    const some = (await Promise.all(files.map((file) => drawingsAmong([file])))).flatMap(
      (each) => each ?? [],
    );
    const others = files.filter((file) => !some.some((drawing) => drawing.file === file));
    if (some.length > 0) return `${await draw(some)} Added no line for ${list(others)}.`;
    throw new FormatError(`The patch names none of ${list(files)}. To play a sound file, open it alone.`);
  }
  const added = await filesFor(text, files);
  doc.change({ origin: 'tool', files: added });
  return `Gave the patch ${list(files)}.`;
}

/** Does what is meant by dropping or choosing these files, and says how it went. A bad one changes nothing. */
export async function importFiles(files: readonly File[], recipients: Recipients): Promise<Notice> {
  try {
    return { tone: 'done', text: await take(files, recipients) };
  } catch (error) {
    const text =
      error instanceof FormatError ? error.message : `${list(files)} could not be opened: ${String(error)}`;
    return { tone: 'error', text };
  }
}
