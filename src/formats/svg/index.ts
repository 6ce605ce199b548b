import { Gunzip } from 'fflate';
import { boxOf, fitted, frameOf, type Wire, wireOf } from '../../library/drawing/wire';
import { crc32, isGzip, join, viewOf } from '../bytes';
import { checkSize, counted, NothingToDraw, type Reader } from '../reader';
import { decodeText, FormatError } from '../text';
import { boundsOf } from './figure';
import { Flattener, gap, type Mark, overhang } from './marks';
import { IDENTITY, type ViewportSize } from './matrix';
import { Omissions } from './omissions';
import { SvgRenderer } from './render';
import { pageOf } from './style';
import { parseSvg } from './xml';

/** Embedded pictures are most of a file this large. It is the limit both before and after SVGZ is unpacked. */
const MAX_MEGABYTES = 64;
/** A shape is far off the page if it is this far from it, or reaches this far beyond it, in shares of the page's longer side. */
const [FAR_FROM, FAR_BEYOND] = [0.05, 0.5];

function strayWarning(marks: readonly Mark[], [width, height]: ViewportSize): string[] {
  const [page, side] = [[0, 0, width, height] as const, Math.max(width, height)];
  const strays = marks.filter(({ strokes }) => {
    const box = boundsOf(strokes)!;
    return gap(page, box) > FAR_FROM * side || overhang(page, box) > FAR_BEYOND * side;
  });
  const [first, second] = strays;
  if (!first) return [];
  const which = second
    ? `${counted(strays.length)} shapes lie far off the page, the first on line ${first.line}`
    : `The shape on line ${first.line} lies far off the page`;
  return [
    `${which}. Nothing is cut off at the page's edge, so the rest may be drawn small. Delete, hide or clip what is not wanted.`,
  ];
}

/** Nothing in the file is run or fetched: it is read as data, and never given to the browser. */
export const readSvg: Reader<Wire> = (given, { progress }) => {
  checkSize(given, MAX_MEGABYTES, 'an SVG file');
  progress(0);
  const bytes = isGzip(given) ? inflated(given, MAX_MEGABYTES) : given;
  const omissions = new Omissions();
  const root = parseSvg(decodeText(bytes, 'an SVG file'), omissions);
  let last = root;
  while (last.children.length > 0) last = last.children.at(-1)!;
  let furthest = 0;
  const renderer = new SvgRenderer(root, omissions, (line) =>
    progress((furthest = Math.max(furthest, line)) / (last.line + 1)),
  );
  const flattener = new Flattener(omissions);
  const marks = flattener.marksOf(renderer.render(), IDENTITY).flatMap((mark) => flattener.visible(mark));
  const page = pageOf(root);
  const said = [...omissions.sentences(), ...(page ? strayWarning(marks, page) : [])];
  if (marks.length === 0) throw new NothingToDraw('There is nothing to draw in it.', said);
  progress(1);

  const wire = wireOf(
    marks.flatMap(({ strokes }) => strokes),
    marks.flatMap(({ strokes, colour }) => strokes.map(() => colour)),
  );
  // In SVG, y runs down.
  const upright = (value: number, i: number): number => (i % 3 === 1 ? -value : value);
  const frame = frameOf(boxOf(wire.points, wire.edges));
  const points = fitted(wire.points, frame).map(upright);
  const extent = { ...frame, centre: frame.centre.map(upright) };
  return { contents: { ...wire, points, extent }, warnings: said.length > 0 ? [said.join(' ')] : [] };
};

// SVGZ is SVG in gzip (RFC 1952).

/** Bytes that are inflated at a time. Each may become a thousand. */
const PIECE_BYTES = 16_384;
/** A member of a gzip file ends with its CRC-32 and its length. */
const TRAILER = 8;
const DAMAGED = 'This compressed SVG file is damaged or cut short. Save it or copy it again.';

/** It stops as soon as there is too much. fflate checks no sums, so that is done here. */
function inflated(packed: Uint8Array, megabytes: number): Uint8Array {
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
    for (let at = 0; at < packed.length; at += PIECE_BYTES)
      stream.push(packed.subarray(at, at + PIECE_BYTES));
    finishMember(packed.length);
  } catch (error) {
    throw error instanceof FormatError ? error : new FormatError(DAMAGED, undefined, { cause: error });
  }
  return members.length === 1 ? members[0]! : join(members);
}
