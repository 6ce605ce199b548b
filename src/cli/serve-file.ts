import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { vetPatch } from '../app/storage/patch-file';
import type { ServedFile } from '../app/storage/served';
import { FormatError } from '../formats/text';
import { EXIT, Failure, fileFailure } from './failure';
import { readPatch } from './input';

/** Milliseconds between looks at the file. */
const PERIOD = 40;
/** Milliseconds. In the middle of a save, a file may be missing or empty for this long. */
const GRACE = 500;

async function read(path: string): Promise<string> {
  const stats = await stat(path).catch((error: unknown) => {
    throw fileFailure(path, 'read', error);
  });
  try {
    // Reading a pipe or a device might never end.
    if (!stats.isFile() && !stats.isDirectory())
      throw new FormatError('Only an ordinary file can be followed.');
    return vetPatch((await readPatch(path)).text);
  } catch (error) {
    throw error instanceof FormatError ? new Failure(EXIT.badInput, `${path}: ${error.message}`) : error;
  }
}

/** Changes whenever what the path leads to may have. */
async function stampOf(path: string): Promise<string> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return 'missing';
  return [stats.size === 0 ? 'empty' : 'full', stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
}

/**
 * A patch file, as it is saved. It is polled by its path: `fs.watch` holds on to one inode, which a save by
 * rename or a relinked symlink leaves behind, and it hears nothing on many shared folders.
 */
export class FollowedFile {
  readonly listeners = new Set<() => void>();

  private constructor(
    readonly path: string,
    public state: ServedFile,
  ) {}

  static async open(path: string): Promise<FollowedFile> {
    return new FollowedFile(path, { name: basename(path), text: await read(path) });
  }

  /** Never ends, and does not keep the process alive. */
  async follow(): Promise<never> {
    let last: string | undefined;
    let due = Infinity;
    for (;;) {
      const stamp = await stampOf(this.path);
      if (stamp !== last) {
        last = stamp;
        due = performance.now() + (stamp.startsWith('full') ? 0 : GRACE);
      } else if (performance.now() >= due) {
        const next = await this.reread();
        if ((await stampOf(this.path)) === stamp) this.announce(next);
        // On Windows, a file can be locked for a while with no change to its stamp.
        due = next.fault === undefined ? Infinity : performance.now() + GRACE;
      }
      await sleep(PERIOD, undefined, { ref: false });
    }
  }

  private async reread(): Promise<ServedFile> {
    const { name, text } = this.state;
    try {
      return { name, text: await read(this.path) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return { name, text, fault: error.message.replace(`${this.path}: `, '') };
    }
  }

  private announce(next: ServedFile): void {
    if (next.text === this.state.text && next.fault === this.state.fault) return;
    this.state = next;
    for (const listener of this.listeners) listener();
  }
}
