/** What `bowditch serve` tells the page about the file that it follows. */
export interface ServedFile {
  readonly name: string;
  /** As it was last read. */
  readonly text: string;
  /** The files that the text names, each with a hash of its bytes. */
  readonly files: readonly (readonly [name: string, hash: string])[];
  /** Why it cannot be read now. */
  readonly fault?: string;
}

/** The name of the `<meta>` that the server adds to the page. Without it, the page asks for nothing. */
export const SERVED_META = 'bowditch-file';
/** Server-sent events, each a `ServedFile` as JSON. The first comes at once. */
export const SERVED_EVENTS = 'patch-events';
/** Each named file is under this, by its hash. */
export const SERVED_FILES = 'patch-files/';

export function servedFile(page: Document): ServedFile | undefined {
  const meta = page.querySelector<HTMLMetaElement>(`meta[name="${SERVED_META}"]`);
  return meta ? (JSON.parse(decodeURIComponent(meta.content)) as ServedFile) : undefined;
}
