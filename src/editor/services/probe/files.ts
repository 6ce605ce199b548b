// The patch's files, in the worker that runs the scope in a hover.
import { FileLoader } from '../../../build/file-loader';
import { type FileChanges, withChanges } from '../../../build/protocol';
import type { FileOpener } from '../../../compiler/builder';
import { NO_FILES } from '../../../formats/files';

/** Stops the compiler, which cannot wait, at a file that has yet to be read. */
class Unread extends Error {
  constructor(readonly request: Parameters<FileOpener>) {
    super();
  }
}

/** The answer to a hover that comes to a file. Files can be large, so the page sends them only then, and asks again. */
export const NEEDS_FILES = 'needs files';

export class ProbeFiles {
  private files = NO_FILES;
  private opener = this.openerOf();

  /** Runs `work` with no files. */
  without<Result>(work: (open: FileOpener) => Result): Result | typeof NEEDS_FILES {
    try {
      return work((...request) => {
        throw new Unread(request);
      });
    } catch (error) {
      if (error instanceof Unread) return NEEDS_FILES;
      throw error;
    }
  }

  update(changes: FileChanges): void {
    this.files = withChanges(this.files, changes);
    this.opener = this.openerOf();
  }

  /** Runs `work` again after reading each file that it comes to. */
  async with<Result>(work: (open: FileOpener) => Result): Promise<Result> {
    const { open, loader } = this.opener;
    for (;;) {
      try {
        return work(open);
      } catch (error) {
        if (!(error instanceof Unread)) throw error;
        await loader.load(error.request[0], error.request[1]);
      }
    }
  }

  private openerOf(): { open: FileOpener; loader: FileLoader } {
    const loader = new FileLoader(this.files);
    const open: FileOpener = (...request) => {
      const opened = loader.open(...request);
      if (!opened) throw new Unread(request);
      return opened;
    };
    return { open, loader };
  }
}
