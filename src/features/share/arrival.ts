import type { PatchDocument } from '../../formats/files';
import { FormatError } from '../../formats/text';
import { NOT_LOADED, type Notice } from '../../ui/notice';
import { linkHere } from './place';

/** What came of following a link. */
export interface Arrival {
  readonly work?: PatchDocument;
  readonly fault?: Notice;
}

/** Undefined if no link has been followed. It never rejects. */
export async function readArrival(): Promise<Arrival | undefined> {
  const link = linkHere();
  if (link === undefined) return undefined;
  try {
    const { decodeLink } = await import('../../link/decode');
    return { work: await decodeLink(link) };
  } catch (error) {
    return { fault: error instanceof FormatError ? { tone: 'error', text: error.message } : NOT_LOADED };
  }
}
