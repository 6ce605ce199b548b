// Numbered files, such as walk/1.svg and walk/2.svg, as the frames of one animation.
import type { Opened } from '../../compiler/builder';
import { evenTimes, type LineAnimation } from '../../library/animation/animation';
import { contoursOf, smoothGrey, thresholdGrey, TRACED_TOLERANCE } from '../../library/drawing/contours';
import { firstDraft, rewired } from '../../library/drawing/drafts';
import { allEdges } from '../../library/drawing/mesh';
import { type DrawingExtent, merged, TOUCHING, type Wire } from '../../library/drawing/wire';
import { readFor } from '../read';
import { checkLimit, counted, NothingToDraw, type Surroundings } from '../reader';
import { findFormat, formatOf, useOf } from '../recognise';
import { FormatError } from '../text';

const FRAMES_A_SECOND = 24;
const MAX_FILES = 10_000;
/** In all the files together. */
const MAX_POINTS = 20_000_000;

const UNIT: DrawingExtent = { centre: [0, 0, 0], reach: 1 };
const EMPTY: Wire = { points: new Float64Array(), edges: new Uint32Array() };

type FrameReader = (name: string, bytes: Uint8Array, around: Surroundings) => Promise<Opened<Wire>>;

/** Each gives lines that are fitted to their own file. */
const READERS = {
  svg: (...file) => readFor('svg', ...file),
  async mesh(...file) {
    const { contents, warnings } = await readFor('mesh', ...file);
    // Each edge is a side of two faces, and is kept once.
    return { contents: { ...merged(allEdges(contents), TOUCHING), extent: contents.extent }, warnings };
  },
  async picture(...file) {
    const { contents, warnings } = await readFor('picture', ...file);
    const plane = smoothGrey(contents);
    // An outline has a point in every cell that it crosses, which is ten times what is worth keeping.
    const outlines = firstDraft(contoursOf(plane, [thresholdGrey([plane])]), TRACED_TOLERANCE / 4);
    const { points, edges } = rewired(outlines);
    return { contents: { points, edges }, warnings };
  },
} satisfies Record<string, FrameReader>;

type Kind = keyof typeof READERS;

/** By content, or else by name. Any other file goes to the SVG reader, which says what it is. */
function kindOf(name: string, bytes: Uint8Array): Kind {
  const format = formatOf(bytes) ?? findFormat(({ ending }) => ending?.test(name));
  const use = format && useOf(format);
  return use === 'mesh' || use === 'picture' ? use : 'svg';
}

/** Numbers count by their value, so 9 comes before 10. It is the same in every locale. */
function inNaturalOrder(names: readonly string[]): string[] {
  const keyOf = (name: string): string =>
    `${name.replace(/\d+/g, (digits) => digits.padStart(32, '0'))}\0${name}`;
  return names
    .map((name) => ({ name, key: keyOf(name) }))
    .sort((p, q) => (p.key < q.key ? -1 : 1))
    .map(({ name }) => name);
}

export const checkCount = (names: readonly string[]): void => checkLimit(names.length, MAX_FILES, 'files');

/** `open` gives a file and what lies around it. Rejects with a FormatError that names the file at fault. */
export async function readNumbered(
  names: readonly string[],
  open: (name: string) => Promise<[Uint8Array, Surroundings]>,
  progress: Surroundings['progress'],
): Promise<Opened<LineAnimation>> {
  // Fitted points lose nothing that shows in 32 bits.
  const frames: (Omit<Wire, 'points'> & { points: Float32Array })[] = [];
  const warned: string[] = [];
  let first: { name: string; kind: Kind } | undefined;
  let count = 0;

  async function read(name: string): Promise<Opened<Wire>> {
    try {
      const [bytes, around] = await open(name);
      const kind = kindOf(name, bytes);
      const opened = await READERS[kind](name, bytes, { ...around, progress: () => undefined });
      if (kind === (first ??= { name, kind }).kind) return opened;
      throw new FormatError(`This is not the same kind of file as ${first.name}.`);
    } catch (error) {
      if (error instanceof NothingToDraw) return { contents: EMPTY, warnings: error.warnings };
      throw error instanceof FormatError ? new FormatError(error.in(name)) : error;
    }
  }

  for (const name of inNaturalOrder(names)) {
    progress(frames.length / names.length);
    const { contents, warnings } = await read(name);
    const { points, edges, colours, extent } = contents;
    checkLimit((count += points.length / 3), MAX_POINTS, 'points in all its files');
    frames.push({ points: new Float32Array(points), edges: edges.slice(), colours, extent });
    if (warnings.length > 0) warned.push(`${name}: ${warnings.join(' ')}`);
  }
  progress(1);

  const frame = (index: number): Wire => {
    const { points, edges, colours, extent: { centre, reach } = UNIT } = frames[index]!;
    return {
      points: new Float64Array(points).map((value, i) => value * reach + centre[i % 3]!),
      edges,
      colours,
    };
  };
  const others = warned.length > 1 ? ` There are warnings for ${counted(warned.length)} of the files.` : '';
  return {
    contents: {
      times: evenTimes(frames.length, FRAMES_A_SECOND),
      frame,
      solid: first?.kind === 'mesh',
      ...(first?.kind === 'picture' && { fit: UNIT, coloured: false, tolerance: TRACED_TOLERANCE }),
    },
    warnings: warned.slice(0, 1).map((warning) => warning + others),
  };
}
