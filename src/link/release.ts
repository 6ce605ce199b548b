/** One build of the site. Paths are from the site's folder. */
export interface Release {
  /** A hash of all the files. */
  readonly id: string;
  readonly files: readonly string[];
  /** Each page's script, whose name changes with anything that the page may load. */
  readonly scripts: Readonly<Record<string, string>>;
}

export const WORKER_FILE = 'service-worker.js';

/** The `<meta>` by which a page knows to keep the site offline. `bowditch serve` takes it out. */
export const OFFLINE_META = 'bowditch-offline';
