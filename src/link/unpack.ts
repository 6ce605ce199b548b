import type { PatchDocument } from '../document/patch';
import { isPng } from '../formats/png-chunks';
import { readBundle } from './bundle';
import { takeFromPng } from './png';

/** The work in a bundle or in an exported PNG. Rejects with FormatError. */
export const unpackDocument = (bytes: Uint8Array): Promise<PatchDocument> =>
  isPng(bytes) ? takeFromPng(bytes) : readBundle(bytes);
