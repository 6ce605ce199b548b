import type { Opened } from '../compiler/builder';
import { nearest } from '../compiler/spelling';
import { type Files, filesMatching, isPattern, MAX_SOUND_SAMPLES } from '../formats/files';
import { checkPatchText } from '../formats/patch-file';
import { checkUse, readFor } from '../formats/read';
import type { Surroundings } from '../formats/reader';
import { HEAD_BYTES } from '../formats/sniff';
import type { DecodeWhole } from '../formats/sound/codec';
import { checkRoom, samplesIn } from '../formats/sound/room';
import { decodeText, FormatError, textAtStart } from '../formats/text';
import type { FileKinds } from '../library/builtin';
import { CompileError, type Span } from '../syntax/diagnostic';
import { MAX_TEXT } from '../syntax/limits';
import { titleOfPath } from '../syntax/paths';
import type { Dependency } from './dependencies';

/** Gives the bytes of a file that a patch names, or rejects with a FormatError that says why not. */
export interface FileSource {
  (name: string): Promise<Uint8Array>;
  /** The names that match a pattern such as `walk/*.svg`, in any order. */
  readonly list?: (pattern: string) => Promise<string[]>;
}

/** What a `FileSource` rejects with if there is no such file. */
export class MissingFile extends FormatError {}

/** At a `share` of 1 the file has been read, and its route is being planned. */
export interface Progress {
  readonly file: string;
  readonly share: number;
  /** For a file that moves, the share of its frames that have been planned. */
  readonly planned?: number;
}

export type OnProgress = (progress: Progress) => void;

type Kind = keyof FileKinds;
type Outcome = Opened<FileKinds[Kind]> | FormatError;

const HOW_TO_NUMBER = 'Write one * in the place of the number, and then the ending, as in "walk/*.svg".';

/** Stands for the bytes of what is built in. */
const BUILT_IN = new Uint8Array();

interface Reading {
  readonly outcome: Outcome;
  /** The other files that it asked for, and what they were. */
  readonly beside: ReadonlyMap<string, Uint8Array | undefined>;
  /** How many files matched, if it is of a pattern. */
  readonly matches: number | undefined;
}

/** A file is read once for as long as its bytes are kept, however often the patch is edited. */
const kept = new WeakMap<Uint8Array, Map<string, Reading>>();

export function sourceOf(files: Files): FileSource {
  const read: FileSource = (name) => {
    const bytes = files.get(name);
    if (bytes) return Promise.resolve(bytes);
    const near = nearest(name, files.keys());
    const again = /\.(wav|flac|mp3|ogg|opus|m4a|aiff?)$/i.test(name)
      ? ' If it is playing there, press Use in the patch.'
      : '';
    const advice = near ? `Did you mean "${near}"?` : `In the playground, drop it on the page.${again}`;
    return Promise.reject(new MissingFile(`The patch has no file of this name. ${advice}`));
  };
  const list = (pattern: string): Promise<string[]> => Promise.resolve(filesMatching(pattern, files.keys()));
  return Object.assign(read, { list });
}

function asOutcome(error: unknown): FormatError {
  if (error instanceof FormatError) return error;
  throw error;
}

/** In any encoding, these are more bytes than a patch may be. */
const ENOUGH = 6 * MAX_TEXT;

const readSource = (bytes: Uint8Array): Opened<FileKinds['source']> => ({
  contents: { text: checkPatchText(decodeText(bytes.subarray(0, ENOUGH))) },
  warnings: [],
});

/** The fix is an edit to a file that is not there, which makes it. */
function missingSource(path: string, span: Span, missing: MissingFile): CompileError {
  const title = titleOfPath(path);
  const message =
    title === path
      ? missing.in(path)
      : `There is no saved patch "${title}", and no file ${path}. For a file, write its whole name, with .xy.`;
  const text = '// Definitions to share.\n';
  return new CompileError(span, message, { file: path, start: 0, end: 0, text, title: `Create ${title}` });
}

const readAs = async (
  kind: Kind,
  name: string,
  bytes: Uint8Array,
  around: Surroundings,
): Promise<Opened<FileKinds[Kind]>> =>
  kind === 'source'
    ? readSource(bytes)
    : kind === 'outline'
      ? (await import('../formats/font/outline')).readOutline(bytes, around)
      : readFor(kind, name, bytes, around);

/** A model's buffer that is text may be a Git LFS pointer or a web page, saved in its place. */
async function checkedBuffer(path: string, bytes: Uint8Array): Promise<Uint8Array> {
  if (textAtStart(bytes.subarray(0, HEAD_BYTES)) !== undefined)
    await checkUse('mesh', path, bytes).catch((error: unknown) => {
      throw new FormatError(asOutcome(error).in(path));
    });
  return bytes;
}

interface Loaded {
  readonly outcome: Outcome;
  /** The samples of sound that it was allowed. */
  readonly room: number;
  /** The file, and those beside it that it needs. */
  readonly files: Files;
}

const samplesOf = (outcome: Outcome): number =>
  'contents' in outcome && 'channels' in outcome.contents ? samplesIn(outcome.contents) : 0;

/** The files of one version of a patch. Loading a file has no effect on the patch: only opening it does. */
export class FileLoader {
  /** The bytes of those that have been opened. */
  readonly used = new Map<string, Uint8Array>();
  private readonly source: FileSource;
  private readonly loaded = new Map<string, Loaded>();
  private readonly opened = new Map<string, Outcome>();
  /** The samples of sound that the opened files leave. */
  private room = MAX_SOUND_SAMPLES;

  constructor(
    files: Files | FileSource,
    private readonly onProgress: OnProgress = () => undefined,
    private readonly decodeWhole?: DecodeWhole,
  ) {
    this.source = typeof files === 'function' ? files : sourceOf(files);
  }

  /** Nothing, if it has yet to be loaded. What was wrong with it is thrown, at `span`. */
  open<Each extends Kind>(kind: Each, name: string, span: Span): Opened<FileKinds[Each]> | undefined {
    const key = `${kind} ${name}`;
    if (!this.opened.has(key)) {
      const loaded = this.loaded.get(key);
      // A sound may have been refused only because one that the patch does not use had taken its room.
      if (!loaded || (kind === 'sound' && loaded.outcome instanceof FormatError && loaded.room !== this.room))
        return undefined;
      loaded.files.forEach((bytes, file) => this.used.set(file, bytes));
      this.opened.set(key, this.admit(loaded.outcome));
    }
    const outcome = this.opened.get(key);
    if (kind === 'source' && outcome instanceof MissingFile) throw missingSource(name, span, outcome);
    if (outcome instanceof FormatError) throw new CompileError(span, outcome.in(name));
    return outcome as Opened<FileKinds[Each]>;
  }

  /** Loads files that the patch may not use. If it does use one that fails here, `load` meets the failure again. */
  async loadAhead(dependencies: readonly Dependency[]): Promise<void> {
    let { room } = this;
    for (const [kind, name] of dependencies) {
      const samples = await this.load(kind, name, room).then(samplesOf, () => 0);
      if (samples <= room) room -= samples;
    }
  }

  async load(kind: Kind, name: string, room = this.room): Promise<Outcome> {
    const files = new Map<string, Uint8Array>();
    const fetch: FileSource = async (file) => files.set(file, await this.source(file)).get(file)!;
    const reading = async (): Promise<Outcome> => {
      if (kind !== 'frames' && isPattern(name) && !(await fetch(name).catch(() => undefined)))
        throw new FormatError(
          'Numbered files are played by frames(…). For the options here, join them into a video or a glTF.',
        );
      const numbered = kind === 'frames' && name.includes('*') ? await this.list(name) : undefined;
      const bytes =
        kind === 'outline'
          ? BUILT_IN
          : await fetch(numbered?.[0] ?? name).catch((error: unknown) => {
              if (numbered) throw new FormatError(asOutcome(error).in(numbered[0]!));
              // It is a folder, or a pattern as ffmpeg or Blender writes one.
              throw kind === 'frames' && /%\d*d|#|^[^.]*$/.test(name)
                ? new FormatError(HOW_TO_NUMBER)
                : error;
            });
      return this.decode(kind, name, bytes, fetch, room, numbered);
    };
    const outcome = await reading().catch(asOutcome);
    this.loaded.set(`${kind} ${name}`, { outcome, room, files });
    return outcome;
  }

  private async list(pattern: string): Promise<string[]> {
    if (!isPattern(pattern)) throw new FormatError(HOW_TO_NUMBER);
    const names = (await this.source.list?.(pattern)) ?? [];
    if (names.length > 0) return names.sort();
    throw new MissingFile('No file has a name like this. In the playground, drop their folder on the page.');
  }

  private admit(outcome: Outcome): Outcome {
    try {
      checkRoom(samplesOf(outcome), this.room);
      this.room -= samplesOf(outcome);
      return outcome;
    } catch (error) {
      return asOutcome(error);
    }
  }

  /** For a pattern, `bytes` are those of the first of its `numbered` files. */
  private async decode(
    kind: Kind,
    file: string,
    bytes: Uint8Array,
    fetch: FileSource,
    room: number,
    numbered?: readonly string[],
  ): Promise<Outcome> {
    const readings = kept.get(bytes) ?? new Map<string, never>();
    const [key, matches] = [numbered ? `${kind} ${file}` : kind, numbered?.length];
    const last = readings.get(key);
    const current = (name: string): Promise<Uint8Array | undefined> => fetch(name).catch(() => undefined);
    const same = await Promise.all(
      [...(last?.beside ?? [])].map(async ([name, was]) => (await current(name)) === was),
    );
    if (last && last.matches === matches && same.every(Boolean)) return last.outcome;

    const beside = new Map<string, Uint8Array | undefined>();
    const around = (of: string): Surroundings => ({
      room,
      decodeWhole: this.decodeWhole,
      progress: (share) => this.onProgress({ file, share }),
      beside: async (path) => {
        // A browser is not told a dropped file's folder, so its bare name will do.
        for (const name of [of.replace(/[^/\\]*$/, () => path), path.replace(/.*\//, '')]) {
          const found = beside.set(name, await current(name)).get(name);
          if (found) return checkedBuffer(path, found);
        }
        throw new FormatError(`It needs "${path}" beside it. In the playground, drop both files together.`);
      },
    });
    const decoding = async (): Promise<Outcome> => {
      if (!numbered) return readAs(kind, file, bytes, around(file));
      const { checkCount, readNumbered } = await import('../formats/frames/numbered');
      checkCount(numbered);
      // All are fetched before any is read, so that one that is bad leaves none out of a bundle.
      for (const name of numbered) beside.set(name, await current(name));
      return readNumbered(
        numbered,
        async (name) => [beside.get(name) ?? (await fetch(name)), around(name)],
        around(file).progress,
      );
    };
    const outcome = await decoding().catch(asOutcome);
    // A sound may have been refused only for want of room.
    if (kind !== 'sound' || 'contents' in outcome)
      kept.set(bytes, readings.set(key, { outcome, beside, matches }));
    return outcome;
  }
}
