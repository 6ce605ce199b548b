import { Unresolved } from '../compiler';
import { nearest } from '../compiler/spelling';
import type { Clip } from '../graph/signal';
import { builtinsFor } from '../library/on-demand';
import { Mistake, type Span } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';
import { compileWith } from '../wasm/translate';
import { FormatError } from './text';
import { type Files, MAX_SOUND_SAMPLES } from './work';

/** Gives the bytes of a file that a patch names, or rejects with a FormatError that says why not. */
export type FileSource = (name: string) => Promise<Uint8Array>;

interface Decoded {
  readonly clip: Clip;
  readonly warnings: readonly string[];
}

/** A file is decoded once for as long as its bytes are kept, however often the patch is edited. */
const decoded = new WeakMap<Uint8Array, Decoded>();

/** Stops the compiler, which cannot wait, until a file has been read. */
class Unread extends Error {
  constructor(readonly file: string) {
    super(file);
  }
}

export function sourceOf(files: Files): FileSource {
  return (name) => {
    const bytes = files.get(name);
    if (bytes) return Promise.resolve(bytes);
    const near = nearest(name, files.keys());
    const advice = near ? `Did you mean "${near}"?` : 'In the playground, drop it on the page.';
    return Promise.reject(new FormatError(`The patch has no file of this name. ${advice}`));
  };
}

function checkRoom(samples: number, room: number): void {
  if (samples <= room) return;
  const [has, limit] = [MAX_SOUND_SAMPLES - room + samples, MAX_SOUND_SAMPLES].map((n) =>
    n.toLocaleString('en'),
  );
  throw new FormatError(
    `With this file the patch holds ${has!} samples of sound, and the limit is ${limit!}: six minutes of stereo at 44.1 kHz.`,
  );
}

const samplesIn = ({ channels }: Clip): number => channels.length * channels[0]!.length;

async function decode(bytes: Uint8Array, room: number): Promise<Decoded> {
  const { openSound } = await import('./sound');
  const sound = await openSound(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  try {
    checkRoom(sound.frames * sound.channels, room);
    const channels = await sound.read(0, sound.frames);
    if (!channels[0]?.length) throw new FormatError('It has no samples in it.');
    return { clip: { sampleRate: sound.sampleRate, channels }, warnings: sound.warnings };
  } finally {
    sound.close();
  }
}

/** Text and files to a program. Only the files that the patch uses are read. Rejects with PatchError. */
export async function compileWork(text: string, files: Files | FileSource): Promise<Program> {
  const fetchFile = typeof files === 'function' ? files : sourceOf(files);
  const sounds = new Map<string, Decoded | FormatError>();
  let room = MAX_SOUND_SAMPLES;

  async function read(name: string): Promise<Decoded | FormatError> {
    try {
      const bytes = await fetchFile(name);
      const sound = decoded.get(bytes) ?? (await decode(bytes, room));
      decoded.set(bytes, sound);
      checkRoom(samplesIn(sound.clip), room);
      room -= samplesIn(sound.clip);
      return sound;
    } catch (error) {
      if (error instanceof FormatError) return error;
      throw error;
    }
  }

  function open(name: string, span: Span): Decoded {
    const sound = sounds.get(name);
    if (!sound) throw new Unread(name);
    if (sound instanceof FormatError) throw new Mistake(span, `${name}: ${sound.message}`);
    return sound;
  }

  let builtins = await builtinsFor(text);
  for (;;) {
    try {
      return compileWith(builtins, text, open);
    } catch (error) {
      const whole = error instanceof Unresolved ? (await import('../library')).BUILTINS : builtins;
      if (error instanceof Unread) sounds.set(error.file, await read(error.file));
      else if (whole.size > builtins.size) builtins = whole;
      else throw error;
    }
  }
}
