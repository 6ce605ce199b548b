import { compilePatch } from '../wasm/compile';
import type { Program } from '../wasm/program';
import type { Files } from './work';

/** Gives the bytes of a file that a patch names, or rejects with a FormatError that says why not. */
export type FileSource = (name: string) => Promise<Uint8Array>;

/** Text and files to a program. Rejects with PatchError. */
export async function compileWork(text: string, files: Files | FileSource): Promise<Program> {
  await Promise.resolve(files);
  return compilePatch(text);
}
