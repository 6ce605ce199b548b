import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { placeIn } from './folder';
import type { Source } from './input';
import { leaveOut, namesReached } from './named-files';

/** Changes whenever what the path leads to may have. */
export async function stampOf(path: string): Promise<string> {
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
export class NamedFiles {
  private names: string[] = [];
  private kept = new Map<string, Kept>();

  constructor(private readonly patchPath: string) {}

  /** Changes whenever one of the files may have, or one that was missing has come. */
  async stamp(): Promise<string> {
    return (await Promise.all(this.names.map((name) => this.stampOf(name)))).join(' ');
  }

  /** Reads what is new, and gives each file's name with a hash of its bytes. */
  async read({ text, files }: Source): Promise<[name: string, hash: string][]> {
    const inFolder = typeof files === 'function';
    const kept = new Map<string, Kept>();
    const bytesOf = async (name: string): Promise<Uint8Array | undefined> => {
      const [stamp, before] = [await this.stampOf(name), this.kept.get(name)];
      if (inFolder && stamp === before?.stamp) kept.set(name, before);
      else {
        const bytes = inFolder ? await files(name).catch(leaveOut) : files.get(name);
        if (bytes) kept.set(name, { stamp, bytes, hash: createHash('sha256').update(bytes).digest('hex') });
      }
      return kept.get(name)?.bytes;
    };
    this.names = [...(await namesReached(text, bytesOf, 'needed'))];
    this.kept = kept;
    return [...kept].map(([name, { hash }]) => [name, hash]);
  }

  bytesOf(hash: string): Uint8Array | undefined {
    return [...this.kept.values()].find((file) => file.hash === hash)?.bytes;
  }

  private stampOf(name: string): Promise<string> {
    return stampOf(placeIn(dirname(this.patchPath), name));
  }
}
