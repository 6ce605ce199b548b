import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { createHash } from 'node:crypto';
import { wholeBytes } from '../formats/large-files';
import { checkPatchText } from '../formats/patch-file';
import { FormatError } from '../formats/text';
import type { ServedFile } from '../link/served-file';
import { ignoreFormatError, filesIn, namesMatching, namesReached, placeIn } from './folder';
import { type PatchInput, readPatch } from './input';
import { EXIT, Failure, fileFailure } from './report';

/** Milliseconds between looks at the file. */
const PERIOD = 40;
/** A look at thousands of numbered files takes a while, and the rest after it is this many times as long. */
const RESTING = 4;
/** Milliseconds. In the middle of a save, a file may be missing or empty for this long. */
const GRACE = 500;

async function read(path: string): Promise<PatchInput> {
  const stats = await stat(path).catch((error: unknown) => {
    throw fileFailure(path, 'read', error);
  });
  try {
    // Reading a pipe or a device might never end.
    if (!stats.isFile() && !stats.isDirectory())
      throw new FormatError('Only an ordinary file can be followed.');
    const source = await readPatch(path);
    return { ...source, text: checkPatchText(source.text) };
  } catch (error) {
    throw error instanceof FormatError ? new Failure(EXIT.badInput, `${path}: ${error.message}`) : error;
  }
}

/**
 * A patch file, as it is saved. It is polled by its path: `fs.watch` holds on to one inode, which a save by
 * rename or a relinked symlink leaves behind, and it hears nothing on many shared folders.
 */
export class FollowedFile {
  readonly listeners = new Set<() => void>();

  private constructor(
    readonly path: string,
    readonly named: NamedFiles,
    /** As it was last read. */
    public source: PatchInput,
    public state: ServedFile,
  ) {}

  static async open(path: string): Promise<FollowedFile> {
    const [named, source] = [new NamedFiles(path), await read(path)];
    const files = await named.read(source);
    return new FollowedFile(path, named, source, { name: basename(path), text: source.text, files });
  }

  /** Never ends, and does not keep the process alive. */
  async follow(): Promise<never> {
    let last: string | undefined;
    let due = Infinity;
    for (;;) {
      const began = performance.now();
      const stamp = await this.stamp();
      const rest = Math.max(PERIOD, RESTING * (performance.now() - began));
      if (stamp !== last) {
        last = stamp;
        due = performance.now() + (stamp.startsWith('full') ? 0 : GRACE);
      } else if (performance.now() >= due) {
        const next = await this.reread();
        if ((await this.stamp()) === stamp) this.announce(next);
        // On Windows, a file can be locked for a while with no change to its stamp.
        due = next.fault === undefined ? Infinity : performance.now() + GRACE;
      }
      await sleep(rest, undefined, { ref: false });
    }
  }

  private async stamp(): Promise<string> {
    return `${await stampOf(this.path)} ${await this.named.stamp()}`;
  }

  private async reread(): Promise<ServedFile> {
    const { name, text, files } = this.state;
    try {
      const source = (this.source = await read(this.path));
      return { name, text: source.text, files: await this.named.read(source) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return { name, text, files, fault: error.message.replace(`${this.path}: `, '') };
    }
  }

  private announce(next: ServedFile): void {
    if (isDeepStrictEqual(next, this.state)) return;
    this.state = next;
    for (const listener of this.listeners) listener();
  }
}

/** Changes whenever what the path leads to may have. */
async function stampOf(path: string): Promise<string> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return 'missing';
  return [stats.size === 0 ? 'empty' : 'full', stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
}

interface Kept {
  readonly stamp: string;
  readonly hash: string;
  readonly bytes: Uint8Array;
}

/**
 * The files that a followed patch names. They are found by its strings, as the page finds them: `gather` would
 * compile the patch and decode its sound before the page heard of a save.
 */
class NamedFiles {
  private names: string[] = [];
  private kept = new Map<string, Kept>();
  private byHash = new Map<string, Uint8Array>();

  constructor(private readonly patchPath: string) {}

  /** Changes whenever one of the files may have, or one that was missing has come. */
  async stamp(): Promise<string> {
    return (await Promise.all(this.names.map((name) => this.stampOf(name)))).join(' ');
  }

  /** Reads what is new, and gives each file's name with a hash of its bytes. */
  async read(source: PatchInput): Promise<[name: string, hash: string][]> {
    const { files } = source;
    const inFolder = typeof files === 'function';
    const kept = new Map<string, Kept>();
    const bytesOf = async (name: string): Promise<Uint8Array | undefined> => {
      const [stamp, before] = [await this.stampOf(name), this.kept.get(name)];
      if (inFolder && stamp === before?.stamp) kept.set(name, before);
      else {
        const bytes = inFolder
          ? await files(name)
              .then((found) => wholeBytes(found))
              .catch(ignoreFormatError)
          : files.get(name);
        if (bytes) kept.set(name, { stamp, bytes, hash: createHash('sha256').update(bytes).digest('hex') });
      }
      return kept.get(name)?.bytes;
    };
    this.names = [...(await namesReached(source, bytesOf, 'needed'))];
    this.kept = kept;
    this.byHash = new Map([...kept.values()].map(({ hash, bytes }) => [hash, bytes]));
    return [...kept].map(([name, { hash }]) => [name, hash]);
  }

  bytesOf(hash: string): Uint8Array | undefined {
    return this.byHash.get(hash);
  }

  /** That of a pattern changes as files that match it come and go. */
  private async stampOf(name: string): Promise<string> {
    const folder = dirname(this.patchPath);
    return [await stampOf(placeIn(folder, name)), ...(await namesMatching(name, filesIn(folder)))].join();
  }
}
