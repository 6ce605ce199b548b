import { beginsWith } from '../formats/bytes';
import { isPng } from '../formats/png-chunks';
import type { Work } from '../formats/work';
import { readBundle } from './bundle';
import { takeFromPng } from './png';

/** "PK", then the mark of a file or, in an empty zip, of the end. */
const ZIP_STARTS = [
  [0x50, 0x4b, 3, 4],
  [0x50, 0x4b, 5, 6],
];

export const isZip = (head: Uint8Array): boolean => ZIP_STARTS.some((start) => beginsWith(head, start));

/** Whether a file that begins with these bytes, 16 or more, is a bundle or a PNG. */
export const mayHoldWork = (head: Uint8Array): boolean => isPng(head) || isZip(head);

/** The work in a bundle or in an exported PNG. Rejects with FormatError. */
export const unpackWork = (bytes: Uint8Array): Promise<Work> =>
  isPng(bytes) ? takeFromPng(bytes) : readBundle(bytes);
