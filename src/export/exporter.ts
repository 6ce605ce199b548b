import { signal } from '@preact/signals';
import type { Abilities } from './abilities';
import type { Levels } from './levels';
import type { ExportReport, ExportRequest, Extension } from './protocol';
import { discardTempFile, nameTempFile, reasonFor } from './temp-files';

const TYPES: Readonly<Record<Extension, string>> = {
  wav: 'audio/wav',
  png: 'image/png',
  mp4: 'video/mp4',
  mov: 'video/quicktime',
  webm: 'video/webm',
  gif: 'image/gif',
  svg: 'image/svg+xml',
  ild: 'application/octet-stream',
};
/** Milliseconds. Nothing says when a download has ended, so its temporary file stays this long after the next export begins. */
const GRACE = 600_000;

/** What is said of a file that has been made. */
interface Findings {
  readonly notes: readonly string[];
  readonly levels: Levels | undefined;
}

export type ExportStatus =
  | { readonly kind: 'idle' }
  | { readonly kind: 'working'; readonly name: string; readonly share: number; readonly secondsLeft?: number }
  | ({ readonly kind: 'done'; readonly file: File; readonly href: string } & Findings)
  | { readonly kind: 'failed'; readonly reason: string };

/**
 * Runs one export at a time in a worker, and hands the file over only when it is whole. It does not ask
 * for a place first, because a browser's save dialog empties the file that is chosen.
 */
export class Exporter {
  readonly state = signal<ExportStatus>({ kind: 'idle' });
  /** Gives up whatever the last export holds. */
  private release: (() => void) | undefined;

  constructor(
    private readonly save = (href: string, download: string): void =>
      Object.assign(document.createElement('a'), { href, download }).click(),
  ) {}

  /** Resolves with whether there is a file. */
  start(request: Omit<ExportRequest, 'tempFile'>, stem: string): Promise<boolean> {
    this.cancel();
    const naming = nameTempFile();
    const name = `${stem}.${request.plan.format}`;
    const worker = new Worker(new URL('./export.worker.ts', import.meta.url), { type: 'module' });
    const began = performance.now();
    this.state.value = { kind: 'working', name, share: 0 };

    return new Promise((resolve) => {
      this.release = () => {
        worker.onmessage = null;
        worker.terminate();
        void naming.then(discardTempFile);
        resolve(false);
      };
      worker.onerror = () =>
        this.fail('The export could not be started. Check the connection, then reload the page.');
      worker.onmessage = ({ data }: MessageEvent<ExportReport>) => {
        if (data.kind === 'progress') {
          const { share } = data;
          const secondsLeft = (((performance.now() - began) / 1000) * (1 - share)) / share;
          this.state.value = { kind: 'working', name, share, ...(share > 0 && { secondsLeft }) };
        } else if (data.kind === 'done') {
          worker.terminate();
          const { blob, extension } = data;
          this.deliver(new File([blob], `${stem}.${extension}`, { type: TYPES[extension] }), data, naming);
          resolve(true);
        } else this.fail(data.reason);
      };
      naming
        .then((tempFile) => worker.postMessage({ ...request, tempFile } satisfies ExportRequest))
        .catch((error: unknown) => this.fail(reasonFor(error)));
    });
  }

  cancel(): void {
    this.release?.();
    this.release = undefined;
    this.state.value = { kind: 'idle' };
  }

  private fail(reason: string): void {
    this.cancel();
    this.state.value = { kind: 'failed', reason };
  }

  private deliver(file: File, { notes, levels }: Findings, tempFile: Promise<string>): void {
    const href = URL.createObjectURL(file);
    this.save(href, file.name);
    this.state.value = { kind: 'done', file, href, notes, levels };
    this.release = () =>
      setTimeout(() => {
        URL.revokeObjectURL(href);
        void tempFile.then(discardTempFile);
      }, GRACE);
  }
}

/** Asks a worker what it has for exporting. There is no answer if the worker cannot be started. */
export function findAbilities(): Promise<Abilities | undefined> {
  const worker = new Worker(new URL('./abilities.worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Abilities | undefined>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Abilities>) => resolve(data);
    worker.onerror = () => resolve(undefined);
  }).finally(() => worker.terminate());
}
