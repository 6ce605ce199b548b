import { isPng } from '../formats/png-chunks';
import type { Work } from '../formats/work';
import { readBundle } from './bundle';
import { takeFromPng } from './png';

/** The work in a bundle or in an exported PNG. Rejects with FormatError. */
export const unpackWork = (bytes: Uint8Array): Promise<Work> =>
  isPng(bytes) ? takeFromPng(bytes) : readBundle(bytes);
