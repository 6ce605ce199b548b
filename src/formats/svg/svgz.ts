// SVGZ is SVG in gzip (RFC 1952).
import { Gunzip } from 'fflate';
import { crc32, join, viewOf } from '../bytes';
import { FormatError } from '../text';

/** Bytes that are inflated at a time. Each may become a thousand. */
const BITE = 16_384;
/** A member of a gzip file ends with its CRC-32 and its length. */
const TRAILER = 8;
const DAMAGED = 'This compressed SVG file is damaged or cut short. Save it or copy it again.';

/** It stops as soon as there is too much. fflate checks no sums, so that is done here. */
export function inflated(packed: Uint8Array, megabytes: number): Uint8Array {
  const members: Uint8Array[] = [];
  let [pieces, size] = [[] as Uint8Array[], 0];
  const stream = new Gunzip((piece) => {
    if ((size += piece.length) > megabytes * 1e6)
      throw new FormatError(`This unpacks to more than ${megabytes} MB, which is the limit for an SVG file.`);
    pieces.push(piece);
  });
  const finishMember = (end: number): void => {
    const member = join(pieces);
    if (viewOf(packed).getUint32(end - TRAILER, true) !== crc32(member)) throw new FormatError(DAMAGED);
    members.push(member);
    pieces = [];
  };
  stream.onmember = finishMember;
  try {
    for (let at = 0; at < packed.length; at += BITE) stream.push(packed.subarray(at, at + BITE));
    finishMember(packed.length);
  } catch (error) {
    throw error instanceof FormatError ? error : new FormatError(DAMAGED, undefined, { cause: error });
  }
  return members.length === 1 ? members[0]! : join(members);
}
