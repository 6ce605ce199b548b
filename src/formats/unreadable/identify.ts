import { isZip, partOf, tagAt, viewOf } from '../bytes';
import { gunzippedStart, HEAD_BYTES, isJson, rootOf } from '../sniff';
import { textAtStart } from '../text';
import { CONTAINERS, KINDS, type UnreadableKind } from './kinds';

/** Bytes of a file's start that the signatures are tried on. */
const HEAD = 8192;
/** The most bytes of a zip file's index that are read. */
const MAX_INDEX = 2 ** 25;

const endOf = (file: Blob, count: number): Promise<Uint8Array> =>
  partOf(file, Math.max(0, file.size - count), count);

/** One character for each byte. */
function lettersOf(bytes: Uint8Array): string {
  let letters = '';
  for (let at = 0; at < bytes.length; at += HEAD) letters += tagAt(bytes, at, HEAD);
  return letters;
}

/** The paths in a zip file, one to a line. Nothing, if it is not one or its listing is damaged. Offsets are APPNOTE.TXT's. */
export async function listingOf(file: Blob, head: Uint8Array): Promise<string | undefined> {
  if (!isZip(head)) return undefined;
  const tail = await endOf(file, HEAD_BYTES);
  const end = lettersOf(tail).lastIndexOf('PK\x05\x06', tail.length - 22);
  if (end < 0 || tail.length < 22) return undefined;
  const listing = await partOf(file, viewOf(tail).getUint32(end + 16, true), MAX_INDEX);
  let paths = '';
  for (let [left, at] = [viewOf(tail).getUint16(end + 10, true), 0]; left > 0; left--) {
    if (at + 46 > listing.length || tagAt(listing, at) !== 'PK\x01\x02') return undefined;
    const short = (offset: number): number => viewOf(listing).getUint16(at + offset, true);
    paths += `${lettersOf(listing.subarray(at + 46, at + 46 + short(28)))}\n`;
    at += 46 + short(28) + short(30) + short(32);
  }
  return paths;
}

/** The kinds that a file with this start matches, of those given. `more` is the end of its text. */
function matching(
  kinds: readonly UnreadableKind[],
  head: Uint8Array,
  listing?: string,
  more = '',
): UnreadableKind[] {
  const plain = textAtStart(head);
  const letters = tagAt(head, 0, HEAD);
  // PDF, PLY and others begin as text and go on as bytes.
  const start = plain?.slice(0, HEAD) ?? letters.replace(/\r\n?/g, '\n');
  const element = rootOf(plain ?? start);
  return kinds.filter(
    ({ bytes, text, root, zipped }) =>
      text?.test(start + more) ||
      (plain === undefined && bytes?.test(letters)) ||
      (element !== undefined && root?.test(element)) ||
      (listing !== undefined && zipped?.test(listing)),
  );
}

/** What a file is by its content, if that is one of the kinds that cannot be read. */
export async function kindByContent(
  file: Blob,
  head: Uint8Array,
  name: string,
  listing: string | undefined,
): Promise<UnreadableKind | undefined> {
  // The keys that tell one kind of JSON from another may come last.
  const more = isJson(head) ? lettersOf(await endOf(file, HEAD)) : '';
  return matching(KINDS, gunzippedStart(head) ?? head, listing, more).find(
    (each) => !each.needsEnding || hasEnding(each, name),
  );
}

const hasEnding = ({ endings = '' }: UnreadableKind, name: string): boolean =>
  endings.split(' ').includes(/\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '.');

export const kindByEnding = (name: string): UnreadableKind | undefined =>
  KINDS.find((kind) => hasEnding(kind, name));

export const containerOf = (head: Uint8Array): UnreadableKind | undefined => matching(CONTAINERS, head)[0];
