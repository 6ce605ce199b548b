// Writes the ILDA Image Data Transfer Format, in its format 5: two dimensions and true colour. It is big-endian.
import type { Samples } from '../engine/engine';

/** The most points in a frame, and the most frames in a file. */
export const ILDA_LIMIT = 0xffff;

export const HEADER = { signature: 0, format: 7, company: 16, records: 24, number: 26, total: 28, size: 32 };
const RECORD = { x: 0, y: 2, status: 4, blue: 5, green: 6, red: 7, size: 8 };
const TRUE_COLOUR_2D = 5;
const LAST_POINT = 0x80;
export const BLANKED = 0x40;
export const FULL_SCALE = 0x7fff;

const clamp = (value: number, low: number): number => Math.min(Math.max(value, low), 1);

function section(records: number, number: number, total: number): DataView<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(HEADER.size + records * RECORD.size));
  const write = (at: number, text: string): void =>
    new Uint8Array(view.buffer).set(new TextEncoder().encode(text), at);
  write(HEADER.signature, 'ILDA');
  view.setUint8(HEADER.format, TRUE_COLOUR_2D);
  write(HEADER.company, 'Bowditch');
  view.setUint16(HEADER.records, records);
  view.setUint16(HEADER.number, number);
  view.setUint16(HEADER.total, total);
  return view;
}

/**
 * One frame, with a point for each sample. Without colour the beam is white. A player may hold a frame or
 * skip one, so the way to the first point is blanked. So is whatever lies beyond ±1, which would
 * otherwise rest, lit, on the edge.
 */
export function ildaFrame(samples: Samples, index: number, total: number): Uint8Array<ArrayBuffer> {
  const { x, y, brightness, r, g, b } = samples;
  if (x.length < 1 || x.length > ILDA_LIMIT || total > ILDA_LIMIT) {
    throw new RangeError(
      `ILDA holds up to ${ILDA_LIMIT} frames of 1 to ${ILDA_LIMIT} points, not ${total} of ${x.length}.`,
    );
  }
  const view = section(x.length, index, total);
  const inside = (i: number): boolean => Math.abs(x[i]!) <= 1 && Math.abs(y[i]!) <= 1;
  for (let i = 0; i < x.length; i++) {
    const at = HEADER.size + i * RECORD.size;
    const level = i > 0 && inside(i - 1) && inside(i) ? brightness[i]! : 0;
    const byte = (colour: Float32Array | undefined): number =>
      Math.round(255 * clamp(level * (colour?.[i] ?? 1), 0));
    const [red, green, blue] = [byte(r), byte(g), byte(b)];
    view.setInt16(at + RECORD.x, Math.round(clamp(x[i]!, -1) * FULL_SCALE));
    view.setInt16(at + RECORD.y, Math.round(clamp(y[i]!, -1) * FULL_SCALE));
    view.setUint8(
      at + RECORD.status,
      (i === x.length - 1 ? LAST_POINT : 0) | (red || green || blue ? 0 : BLANKED),
    );
    view.setUint8(at + RECORD.blue, blue);
    view.setUint8(at + RECORD.green, green);
    view.setUint8(at + RECORD.red, red);
  }
  return new Uint8Array(view.buffer);
}

/** A header with no records ends the file. */
export const ildaEnd = (total: number): Uint8Array<ArrayBuffer> =>
  new Uint8Array(section(0, 0, total).buffer);
