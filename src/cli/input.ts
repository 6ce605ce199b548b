import { createReadStream, existsSync, openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { arrayBuffer } from 'node:stream/consumers';
import { Build } from '../build/compile';
import type { FileSource } from '../build/file-loader';
import type { PatchDocument } from '../document/patch';
import { partOf } from '../formats/bytes';
import type { Files } from '../formats/files';
import { inputKindOf, needsTheRest } from '../formats/input-kind';
import { standInFor } from '../formats/large-files';
import { lineThatPlays, nameFor } from '../formats/recognise';
import type { FormatName } from '../formats/records';
import { openSound, type SoundFile } from '../formats/sound';
import { decodeText, FormatError } from '../formats/text';
import { decodeLink, holdsBundle, looksLikeLink, MAX_BUNDLE, unpackDocument } from '../link';
import { PatchError } from '../syntax/diagnostic';
import { MAX_TEXT } from '../syntax/limits';
import { filesIn } from './folder';
import { EXIT, Failure, fileFailure } from './report';

export interface PatchInput {
  /** As it is shown in messages. */
  readonly name: string;
  readonly text: string;
  /** What came with it in a link or a bundle, or else the folder that it is in. */
  readonly files: Files | FileSource;
  /** The folder that its files are in, if they did not come with it. */
  readonly folder?: string;
  /** What the input was, if the text has been written to draw it. */
  readonly drawing?: FormatName;
}

export interface SoundSource {
  readonly name: string;
  /** On the disk, and not in memory, unless it came through a pipe. */
  readonly blob: Blob;
  readonly sound: SoundFile;
}

export type CommandInput = PatchInput | SoundSource;

/** In any encoding, this many bytes are more than a patch may be, so the compiler has enough to refuse it. */
const ENOUGH = 6 * MAX_TEXT;
/** Bytes of a pipe, which is held in memory whole. */
const MAX_HELD = 2 ** 30;

const bytesOf = (blob: Blob, count = blob.size): Promise<Uint8Array> => partOf(blob, 0, count);

/** A pipe may never end, so of text it takes only enough. */
async function drain(stream: AsyncIterable<Buffer<ArrayBuffer>>): Promise<Blob> {
  const pieces: Buffer<ArrayBuffer>[] = [];
  let size = 0;
  for await (const piece of stream) {
    pieces.push(piece);
    size += piece.length;
    if (size > ENOUGH && size - piece.length <= ENOUGH && !(await needsTheRest(new Blob(pieces)))) break;
    if (size > MAX_HELD) throw new FormatError('A pipe may bring 1 GiB at most. Save it, and name the file.');
  }
  return new Blob(pieces);
}

async function open(path: string): Promise<Blob> {
  if (path === '-') return drain(process.stdin);
  if (!(await stat(path)).isFile()) return drain(createReadStream(path));
  // A blob hides why it cannot be read, so a stream tries first.
  await drain(createReadStream(path, { end: 0 }));
  return diskBlob(path);
}

/** The patch that the page would write for the file. */
async function drawing(
  path: string,
  name: string,
  format: FormatName,
  bytes: Uint8Array,
): Promise<PatchInput> {
  const [own, folder] = [
    nameFor(format, path === '-' ? `input.${format}` : basename(path)),
    filesIn(dirname(path)),
  ];
  return {
    name,
    drawing: format,
    text: await lineThatPlays(format, own, bytes),
    files: (file) => (file === own ? Promise.resolve(bytes) : folder(file)),
  };
}

/** What a file is, is told from its content. */
async function readFile(path: string, name: string): Promise<CommandInput> {
  const blob = await open(path);
  const kind = await inputKindOf(blob, path);
  if (kind === 'sound') return { name, blob, sound: await openSound(blob) };
  if (kind === 'patch') {
    const text = decodeText(await bytesOf(blob, ENOUGH));
    if (path === '-' && !/\s/.test(text.trim()) && /^https?:/.test(text.trim())) return readLink(text.trim());
    return { name, text, files: filesIn(dirname(path)), folder: dirname(path) };
  }
  if (kind !== 'zip') {
    const video = await standInFor(blob);
    if (!video && blob.size > MAX_HELD) throw new FormatError('This is too large to be drawn.');
    const bytes = video ?? (await bytesOf(blob));
    if (kind !== 'png' || !holdsBundle(bytes)) return drawing(path, name, kind, bytes);
  }
  if (blob.size > MAX_BUNDLE)
    throw new FormatError('This is too large to be a bundle or a picture of a patch.');
  return { name, ...(await unpackDocument(await bytesOf(blob))) };
}

/** The address is never visited, and the patch gets no file but those inside the link. */
const readLink = async (link: string): Promise<PatchInput> => ({
  name: '<link>',
  ...(await decodeLink(link)),
});

async function naming<Result>(name: string, reading: Promise<Result>): Promise<Result> {
  try {
    return await reading;
  } catch (error) {
    throw error instanceof FormatError
      ? new Failure(EXIT.badInput, `${name}: ${error.message}`)
      : fileFailure(name, 'read', error);
  }
}

/** What a call names: a path, `-` for standard input, a link, or text with `-e`. */
export async function readInput(path: string | undefined, text: string | undefined): Promise<CommandInput> {
  if (path === undefined && text !== undefined) return { name: '<text>', text, files: filesIn('.') };
  if (path === undefined || text !== undefined) {
    throw new Failure(EXIT.wrongCall, `Give one patch: a file, - for standard input, or -e 'circle(440)'.`);
  }
  if (looksLikeLink(path) && !existsSync(path)) return naming('<link>', readLink(path));
  const name = path === '-' ? '<stdin>' : path;
  return naming(name, readFile(path, name));
}

export function expectPatch(input: CommandInput): PatchInput {
  if ('text' in input) return input;
  throw new Failure(EXIT.badInput, `${input.name}: This is a sound file, and a patch is needed.`);
}

/** A patch from a file. */
export const readPatch = async (path: string): Promise<PatchInput> =>
  expectPatch(await readInput(path, undefined));

/** The patch with the files that it uses, of which a large video is still on the disk. A mistake in it hides those that the compiler did not reach. */
export async function gather({ text, files }: PatchInput): Promise<PatchDocument> {
  if (typeof files !== 'function') return { text, files };
  const build = new Build();
  await build.compile(text, files).catch((error: unknown) => {
    if (!(error instanceof PatchError)) throw error;
  });
  return { text, files: build.usedFiles };
}

/** Node's own blob of a file takes its size modulo this. */
const WRAP = 2 ** 32;

/** As much of a blob as a reader of sound uses, for a stretch of a file. */
class LargeBlob extends Blob {
  constructor(
    private readonly path: string,
    private readonly start: number,
    size: number,
  ) {
    super();
    Object.defineProperty(this, 'size', { value: size });
  }

  override slice(start = 0, end = this.size): Blob {
    return new LargeBlob(this.path, this.start + start, Math.max(0, Math.min(end, this.size) - start));
  }

  override async arrayBuffer(): Promise<ArrayBuffer> {
    const { path, start, size } = this;
    return size === 0
      ? new ArrayBuffer(0)
      : arrayBuffer(createReadStream(path, { start, end: start + size - 1 }));
  }
}

/** A file of any size, left on the disk. */
export async function diskBlob(path: string): Promise<Blob> {
  const { size } = await stat(path);
  return size < WRAP ? openAsBlob(path) : new LargeBlob(path, 0, size);
}
