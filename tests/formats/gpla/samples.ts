// GPLA in both its forms, written from the description of the format.
import type { Place, Segment } from '../../segments';

export interface Frame {
  focalLength: number;
  objects: { matrix: number[]; strokes: Place[][] }[];
}

/** Text is a tag, a bigint an int64, and a number a float64. */
export type Item = string | bigint | number;

export function packed(items: Item[]): Buffer {
  const bytes = Buffer.alloc(8 * items.length);
  items.forEach((item, i) => {
    if (typeof item === 'string') bytes.write(item.padEnd(8), 8 * i);
    else if (typeof item === 'bigint') bytes.writeBigInt64LE(item, 8 * i);
    else bytes.writeDoubleLE(item, 8 * i);
  });
  return bytes;
}

// prettier-ignore
export const itemsOf = (frames: Frame[], rate = 24): Item[] => [
  'GPLA', 2n, 0n, 0n, 'FILE', 'fCount', BigInt(frames.length), 'fRate', BigInt(rate), 'DONE',
  ...frames.flatMap(({ focalLength, objects }) => [
    'FRAME', 'focalLen', focalLength, 'OBJECTS',
    ...objects.flatMap(({ matrix, strokes }) => [
      'OBJECT', 'MATRIX', ...matrix, 'DONE', 'STROKES',
      ...strokes.flatMap((stroke) => ['STROKE', 'vertexCt', BigInt(stroke.length), 'VERTICES', ...stroke.flat(), 'DONE', 'DONE']),
      'DONE', 'DONE',
    ]),
    'DONE', 'DONE',
  ]),
  'END GPLA',
];

export const binaryOf = (frames: Frame[], rate?: number) => packed(itemsOf(frames, rate));

const plain = ({ focalLength, objects }: Frame) => ({
  objects: objects.map(({ matrix, strokes }) => ({
    name: 'Line Art',
    vertices: strokes.map((stroke) => stroke.map(([x, y, z]) => ({ x, y, z }))),
    matrix,
  })),
  focalLength,
});

export const jsonOf = (frames: Frame[]) => JSON.stringify({ frames: frames.map(plain) }, undefined, 1);

/** The two kinds of live message. */
export const binaryLine = (frame: Frame) => `${binaryOf([frame]).toString('base64')}\n`;
export const jsonLine = (frame: Frame) => `${JSON.stringify(plain(frame))}\n`;

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** Strokes in the camera's own axes, through a lens of 50 mm. */
export const seen = (...strokes: Place[][]): Frame => ({
  focalLength: -2.5,
  objects: [{ matrix: IDENTITY, strokes }],
});

/** A frame that lands on some segments: at a depth of 5, a lens of 50 mm halves everything. */
export const landingOn = (segments: Segment[]): Frame =>
  seen(...segments.map((ends) => ends.map(([x, y]) => [2 * x, 2 * y, -5])));

/** An F and a dash, which no turn or mirror leaves as they were. */
// prettier-ignore
export const letter = (size: number): Segment[] =>
  [[0, 0, 0, 0.5], [0, 0.5, 0, 1], [0, 1, 0.6, 1], [0, 0.5, 0.4, 0.5], [-1, -0.4, -0.5, -0.6]].map(
    ([x0, y0, x1, y1]) => [[x0 * size, y0 * size], [x1 * size, y1 * size]],
  );
