// What one dropped file is, whatever it came with.
import { bareName, stringsIn } from '../../formats/files';
import { inputKindOf } from '../../formats/input-kind';
import { standInFor } from '../../formats/large-files';
import { bytesOf, readPatchFile } from '../../formats/patch-file';
import { literalOf, nameFor } from '../../formats/recognise';
import type { FormatName } from '../../formats/records';
import { beginsAsPatch, hasCalls } from '../../formats/sniff';
import { refuseForeignSound } from '../../formats/sound';
import { FormatError } from '../../formats/text';
import { tracksIn } from '../../formats/video/recognise';
import { holdsBundle, MAX_BUNDLE } from '../../link';
import { megabytes } from '../../link/limits';

/** A PNG with a patch inside has both a format and `isBundle`. */
export interface Dropped {
  readonly file: File;
  /** As a patch can write it. */
  readonly name: string;
  readonly format?: FormatName;
  readonly isBundle?: boolean;
  /** Of a video. */
  readonly hasSound?: boolean;
  /** If it is text of no known format, which may or may not be a patch. */
  readonly text?: string;
  /** Why it cannot be read. */
  readonly fault?: string;
}

export function faultOf(error: unknown): string {
  if (error instanceof FormatError) return error.message;
  throw error;
}

/** A large video is left on the disk. Rejects with FormatError. */
export async function readWhole({ file }: Pick<Dropped, 'file'>): Promise<Uint8Array> {
  if (file.size > MAX_BUNDLE)
    throw new FormatError(`This file is too large: the limit is ${megabytes(MAX_BUNDLE)}.`);
  return (await standInFor(file)) ?? bytesOf(file);
}

async function contentOf(file: File): Promise<Omit<Dropped, 'file' | 'name'>> {
  // This fails with a plain message for a folder.
  await bytesOf(file.slice(0, 1));
  const kind = await inputKindOf(file, file.name);
  if (kind === 'zip') return { isBundle: true };
  if (kind === 'patch') return { text: await readPatchFile(file) };
  if (kind === 'sound' && (await tracksIn(file))?.picture) return { format: 'video', hasSound: true };
  if (kind === 'sound') await refuseForeignSound(file);
  return {
    format: kind,
    isBundle: kind === 'png' && file.size <= MAX_BUNDLE && holdsBundle(await bytesOf(file)),
  };
}

/** A string cannot hold a line break, and the language drops invisible characters from it. */
function writable(name: string): string {
  const [read = ''] = stringsIn(literalOf(name.normalize().replace(/\p{Cc}/gu, '_')));
  return read;
}

export async function identify(file: File): Promise<Dropped> {
  const content = await contentOf(file).catch((error: unknown) => ({ fault: faultOf(error) }));
  const name = writable(file.name);
  return {
    file,
    name: 'format' in content && content.format ? nameFor(content.format, name) : name,
    ...content,
  };
}

/**
 * Those of the paths that mean this file. "sounds/kick.wav" will do for kick.wav, unless "kick.wav" is there too.
 * A file from a folder is meant by any end of its path.
 */
export function pathsTo({ file, name }: Dropped, paths: Iterable<string>): string[] {
  const own = [name, file.name.normalize()];
  const matching = [...paths].filter((written) => {
    const path = written.normalize();
    return own.includes(path) || own.includes(bareName(path)) || name.endsWith(`/${path}`);
  });
  const exact = matching.filter((path) => own.includes(path.normalize()));
  return exact.length > 0 ? exact : matching;
}

/** Whether a text that is not named as a patch is one. A licence, a style sheet and a model's materials are text too. */
export async function readsAsPatch(text: string): Promise<boolean> {
  const code = text.replace(/\/\*[^]*?(\*\/|$)|\/\/.*/g, '').trim();
  // One with a mistake in it is still a patch.
  if (beginsAsPatch(new TextEncoder().encode(code)) && hasCalls(code) && !code.startsWith('(c)')) return true;
  // A word by itself would parse, as a name.
  if (/^[\p{L}\s]*$/u.test(code)) return false;
  const { parse } = await import('../../syntax/parse');
  return parse(text).faults.length === 0;
}
