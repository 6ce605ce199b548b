import type { PackedProgram } from '../audio/clip-transfer';
import type { DirectLoadToken } from '../audio/protocol';
import { fromPosted, type PostedFile, toPosted } from '../formats/blobs';
import type { Files } from '../formats/files';
import type { DecodeWhole } from '../formats/sound/codec';
import { type Diagnostic, locate } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';

/** A patch's files on their way to a worker. `null` stands for one that is as it was when they were last sent. */
export type FileChanges = ReadonlyMap<string, PostedFile | null>;

export const changesSince = (sent: Files, files: Files): FileChanges =>
  new Map([...files].map(([name, bytes]) => [name, sent.get(name) === bytes ? null : toPosted(bytes)]));

export const withChanges = (files: Files, changes: FileChanges): Files =>
  new Map([...changes].map(([name, bytes]) => [name, bytes ? fromPosted(bytes) : files.get(name)!]));

export interface CompileRequest {
  readonly text: string;
  readonly token: DirectLoadToken | undefined;
  readonly files: FileChanges;
}

/** What became of one version of the text. It has a program unless one of the problems is an error. */
export interface Outcome {
  readonly text: string;
  readonly program?: Program | undefined;
  readonly problems: readonly Diagnostic[];
  /** The token with which the program has already gone to the worklet. */
  readonly used?: DirectLoadToken | undefined;
}

/** A text, and what is wrong in it or in its files. */
export type Checked = Pick<Outcome, 'text' | 'problems'> & { readonly files?: Files };

/** An outcome as it is posted. */
export type CompileReply = Omit<Outcome, 'program'> & { readonly program?: PackedProgram | undefined };

/** The worker asks the page to decode a sound file. The answer on `port` is the WAV, or why there is none. */
export interface DecodeRequest {
  readonly decode: Parameters<DecodeWhole>;
  readonly port: MessagePort;
}

/** A failure that is no fault of the patch, and so has no place in it. */
export function failure(text: string, message: string): Outcome {
  return { text, problems: locate(text, [{ severity: 'error', start: 0, end: 0, message }]) };
}
