import { Gunzip } from 'fflate';
import type { SvgDrawing } from '../../library/drawing/svg-drawing';
import { boxOf, type DrawingExtent, fitted, frameOf, type Wire } from '../../library/drawing/wire';
import { crc32, isGzip, join, viewOf } from '../bytes';
import { checkSize, counted, NothingToDraw, type Reader } from '../reader';
import { decodeText, FormatError } from '../text';
import { boundsOf } from './figure';
import { Flattener, gap, type Mark, overhang, wireOfMarks } from './marks';
import type { ViewportSize } from './matrix';
import { Omissions } from './omissions';
import { SvgRenderer } from './render';
import { pageOf, Styles } from './style';
import { type Element, parseSvg } from './xml';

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
  return [`${which}. The rest may be drawn small. To crop to the page, add fit: "page".`];
}

function rootIn(given: Uint8Array, omissions: Omissions): Element {
  const bytes = isGzip(given) ? inflated(given, MAX_MEGABYTES) : given;
  return parseSvg(decodeText(bytes, 'an SVG file'), omissions);
}

/** In SVG, y runs down. */
const flipped = (value: number, i: number): number => (i % 3 === 1 ? -value : value);

const upright = (wire: Wire, extent: DrawingExtent): Wire => ({
  ...wire,
  points: fitted(wire.points, extent).map(flipped),
  extent: { ...extent, centre: extent.centre.map(flipped) },
});

/** Few calls ask for this, so the file is read again rather than kept as a tree. */
const stillOnPage = (given: Uint8Array, page: ViewportSize) => (): Wire => {
  const omissions = new Omissions();
  const root = rootIn(given, omissions);
  const figure = new SvgRenderer(root, new Styles(root, omissions), omissions).render();
  const wire = wireOfMarks(new Flattener(omissions).flatten(figure, page));
  return upright(wire, frameOf({ low: [0, 0, 0], high: [...page, 0] }));
};

/** Nothing in the file is run or fetched: it is read as data, and never given to the browser. */
export const readSvg: Reader<SvgDrawing> = async (given, { progress }) => {
  checkSize(given, MAX_MEGABYTES, 'an SVG file');
  progress(0);
  const omissions = new Omissions();
  const root = rootIn(given, omissions);
  const ofFrames = new Omissions().adopt(omissions);
  let last = root;
  while (last.children.length > 0) last = last.children.at(-1)!;
  let furthest = 0;
  const styles = new Styles(root, omissions);
  const renderer = new SvgRenderer(root, styles, omissions, (line) =>
    progress((furthest = Math.max(furthest, line)) / (last.line + 1)),
  );
  const marks = new Flattener(omissions).flatten(renderer.render());
  const motion = styles.mayMove ? (await import('./animation')).readMotion(root, ofFrames) : undefined;
  const said = (motion ? omissions : omissions.adopt(ofFrames)).sentences();
  if (marks.length === 0 && !motion) throw new NothingToDraw('There is nothing to draw in it.', said);
  progress(1);

  const [wire, page] = [wireOfMarks(marks), pageOf(root)];
  const extent = frameOf(boxOf(wire.points, wire.edges));
  const warnings = said.length > 0 ? [said.join(' ')] : [];
  const contents = {
    ...upright(wire, extent),
    fitWarnings: page ? strayWarning(marks, page) : [],
    onPage: page && stillOnPage(given, page),
    motion: motion && { ...motion, stillWarnings: warnings },
  };
  return { contents, warnings: motion ? [] : warnings };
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
