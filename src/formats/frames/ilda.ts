// Reads the ILDA Image Data Transfer Format, revision 011. Its points are a route already, so their order is kept.
import { evenTimes, type LineAnimation, MAX_FRAMES } from '../../library/animation/animation';
import { WHITE, type Wire } from '../../library/drawing/wire';
import { tagAt, viewOf } from '../bytes';
import { BLANKED, FULL_SCALE, HEADER } from '../ilda';
import { checkLimit, checkSize, counted, type Reader } from '../reader';
import { FormatError } from '../text';

const MAX_MEGABYTES = 256;
/** A file does not say how fast it plays. This is the rate that one is exported at. */
const FRAMES_A_SECOND = 30;

const PALETTE = 2;
/** By format: a record's coordinates, and its bytes. A status follows the coordinates, and then an index or blue, green and red. */
const RECORDS: Readonly<Record<number, { axes: number; size: number }>> = {
  0: { axes: 3, size: 8 },
  1: { axes: 2, size: 6 },
  [PALETTE]: { axes: 0, size: 3 },
  4: { axes: 3, size: 10 },
  5: { axes: 2, size: 8 },
};

/** A laser's power is linear in these bytes, and a wire's colours are sRGB. */
const SRGB = Uint8Array.from({ length: 256 }, (_, byte) => {
  const light = byte / 0xff;
  return Math.round(0xff * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055));
});

const colourOf = (red: number, green: number, blue: number): number =>
  (SRGB[red]! << 16) | (SRGB[green]! << 8) | SRGB[blue]!;

const ramp = (count: number, at: (step: number) => number): number[] =>
  Array.from({ length: count }, (_, step) => at(step));
const falling = (step: number): number => Math.min(256 - 32 * step, 255);

/** The specification's 64 colours: from red round the hues to magenta, then to white and back toward red. */
const DEFAULT_PALETTE = [
  ...ramp(16, (step) => colourOf(255, 16 * step, 0)),
  ...ramp(8, (step) => colourOf(falling(step), 255, 0)),
  ...ramp(7, (step) => colourOf(0, 255, Math.round((255 * step) / 7))),
  ...ramp(9, (step) => colourOf(0, Math.round(255 - (255 * step) / 9), 255)),
  ...ramp(8, (step) => colourOf(32 * step, 0, 255)),
  ...ramp(8, (step) => colourOf(255, 32 * step, 255)),
  ...ramp(8, (step) => colourOf(255, falling(step), falling(step))),
];

interface Frame {
  readonly records: DataView;
  readonly format: number;
  readonly palette: readonly number[];
}

/** The beam goes to each point in that point's colour, unless it is blanked or black. */
function wireOf({ records, format, palette }: Frame): Wire {
  const { axes, size } = RECORDS[format]!;
  const [points, edges, colours] = [[] as number[], [] as number[], [] as number[]];
  const coordinate = (at: number, axis: number): number =>
    axis < axes ? records.getInt16(at + 2 * axis) : 0;
  const pointAt = (at: number): number =>
    points.push(coordinate(at, 0), coordinate(at, 1), coordinate(at, 2)) / 3 - 1;
  let first = -1;
  const endStroke = (): void => {
    const last = edges.at(-1)!;
    if (first >= 0 && [0, 1, 2].every((axis) => points[3 * first + axis] === points[3 * last + axis]))
      edges[edges.length - 1] = first;
    first = -1;
  };
  for (let at = 0; at < records.byteLength; at += size) {
    const byte = (offset: number): number => records.getUint8(at + 2 * axes + offset);
    const colour = format < PALETTE ? (palette[byte(1)] ?? WHITE) : colourOf(byte(3), byte(2), byte(1));
    if (byte(0) & BLANKED || colour === 0) {
      endStroke();
      continue;
    }
    edges.push(first < 0 ? (first = pointAt(Math.max(at - size, 0))) : edges.at(-1)!, pointAt(at));
    colours.push(colour);
  }
  endStroke();
  return {
    points: new Float64Array(points),
    edges: new Uint32Array(edges),
    colours: colours.some((colour) => colour !== WHITE) ? new Uint32Array(colours) : undefined,
  };
}

export const readIlda: Reader<LineAnimation> = (bytes) => {
  checkSize(bytes, MAX_MEGABYTES, 'an ILDA file');
  const view = viewOf(bytes);
  const frames: Frame[] = [];
  let palette = DEFAULT_PALETTE;
  let fault: string | undefined;
  for (let at = 0; at < bytes.length;) {
    const where = (): string => `at byte ${counted(at)}`;
    const [format = 0, start] = [bytes[at + HEADER.format], at + HEADER.size];
    const record = RECORDS[format];
    const count = start <= bytes.length ? view.getUint16(at + HEADER.records) : 0;
    const end = start + count * (record?.size ?? 0);
    if (!'ILDA'.startsWith(tagAt(bytes, at))) fault = `is damaged: there is no header ${where()}`;
    else if (end > bytes.length) fault = `is cut short, in the part that begins ${where()}`;
    else if (!record && count > 0)
      fault = `has a part in format ${format} ${where()}, and only 0, 1, 2, 4 and 5 are read`;
    // A header with no records ends the file.
    if (fault !== undefined || count === 0) break;
    if (format === PALETTE)
      palette = ramp(Math.min(count, 256), (i) =>
        colourOf(bytes[start + 3 * i]!, bytes[start + 3 * i + 1]!, bytes[start + 3 * i + 2]!),
      );
    else frames.push({ records: viewOf(bytes.subarray(start, end)), format, palette });
    checkLimit(frames.length, MAX_FRAMES, 'frames');
    at = end;
  }
  if (frames.length === 0) throw new FormatError(`This ILDA file ${fault ?? 'has no frames'}.`);
  return {
    contents: {
      times: evenTimes(frames.length, FRAMES_A_SECOND),
      frame: (index) => wireOf(frames[index]!),
      fit: { centre: [0, 0, 0], reach: FULL_SCALE },
      routed: true,
    },
    warnings: fault ? [`This ILDA file ${fault}. The frames before that are played.`] : [],
  };
};
