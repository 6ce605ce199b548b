/** What `bowditch serve` tells the page about the file that it follows. */
export interface ServedFile {
  readonly name: string;
  /** As it was last read. */
  readonly text: string;
  /** Why it cannot be read now. */
  readonly fault?: string;
}

/** The name of the `<meta>` that the server adds to the page. Without it, the page asks for nothing. */
export const SERVED_META = 'bowditch-file';
/** Server-sent events, each a `ServedFile` as JSON. The first comes at once. */
export const SERVED_EVENTS = 'patch-events';

export function servedFile(page: Document): ServedFile | undefined {
  const meta = page.querySelector<HTMLMetaElement>(`meta[name="${SERVED_META}"]`);
  return meta ? (JSON.parse(decodeURIComponent(meta.content)) as ServedFile) : undefined;
}
