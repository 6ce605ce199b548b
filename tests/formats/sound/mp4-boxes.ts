// Rewrites an M4A of ffmpeg's as other programs would have written it. Its index is last, so no packet moves.
const u32 = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer).swap32();

function box(type: string, ...parts: (Uint8Array | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([u32(8 + body.length), Buffer.from(type), body]);
}

/** Puts other bytes in place of the box at the end of a path. */
function replaced(boxes: Buffer, [type, ...rest]: string[], fresh: Buffer): Buffer {
  let at = 0;
  while (boxes.toString('latin1', at + 4, at + 8) !== type) at += boxes.readUInt32BE(at);
  const end = at + boxes.readUInt32BE(at);
  const middle = rest.length === 0 ? fresh : box(type, replaced(boxes.subarray(at + 8, end), rest, fresh));
  return Buffer.concat([boxes.subarray(0, at), middle, boxes.subarray(end)]);
}

/** Each edit is a length in milliseconds and a first sample. */
export const withEdits = (file: Buffer, edits: readonly (readonly [number, number])[]): Buffer =>
  replaced(
    file,
    ['moov', 'trak', 'edts'],
    box('edts', box('elst', u32(0, edits.length, ...edits.flatMap((edit) => [...edit, 1 << 16])))),
  );

/** As iTunes and Voice Memos write it: no edit list, and the delay and the length in a tag. */
export function withGaplessNote(file: Buffer, delay: number, length: number): Buffer {
  const note = [0, delay, 0, length]
    .map((value, i) => ` ${value.toString(16).padStart(i === 3 ? 16 : 8, '0')}`)
    .join('');
  const tag = box(
    '----',
    box('mean', u32(0), 'com.apple.iTunes'),
    box('name', u32(0), 'iTunSMPB'),
    box('data', u32(1, 0), note),
  );
  const meta = box('meta', u32(0), box('hdlr', u32(0, 0), 'mdirappl', Buffer.alloc(9)), box('ilst', tag));
  return replaced(
    replaced(file, ['moov', 'udta'], box('udta', meta)),
    ['moov', 'trak', 'edts'],
    Buffer.alloc(0),
  );
}

/** A file of 24 kHz mono, marked as HE-AAC or its second version. A decoder then gives 48 kHz stereo, with an empty high band. */
export function asHighEfficiency(file: Buffer, objectType: 5 | 29): Buffer {
  const marked = Buffer.from(file);
  const config = (objectType << 27) | (6 << 23) | (1 << 19) | (3 << 15) | (2 << 10);
  marked.set([...u32(config), 0], file.lastIndexOf(Buffer.from('130856e500', 'hex')));
  return marked;
}
