import type { Edit } from '../../document/edit';
import { addDrawing } from '../../editor/controls/add-drawing';
import { usesOfDefinition } from '../../editor/resolve';
import { type Outline, outlineOf } from '../../syntax/outline';
import type { Sketch } from './tidy';

export type Joining = 'frame' | 'beside';

/** As many as fit a phone's line. */
const POINTS_IN_A_LINE = 2;
const NAME = /^sketch(\d{1,9})$/;

function definitionOf(name: string, { points, closed }: Sketch): string[] {
  const spelled = points.map((point) => `(${point.map((value) => Number(value.toFixed(2)) + 0).join(', ')})`);
  const count = Math.ceil(points.length / POINTS_IN_A_LINE);
  const lines = Array.from({ length: count }, (_, i) => {
    const line = spelled.slice(i * POINTS_IN_A_LINE, (i + 1) * POINTS_IN_A_LINE).join(', ');
    return `  ${line}${i < count - 1 ? ',' : ''}`;
  });
  return [`${name} = path([`, ...lines, `]${closed ? ', closed: 1' : ''})`];
}

/** Puts `name` after the last use of `earlier`: in the list that this ends, or else in a new `morph` of the two. */
function asFrame(outline: Outline, earlier: string, name: string): Edit | undefined {
  const definition = outline.definitions.get(earlier);
  const use = definition && usesOfDefinition(outline, definition).at(-1);
  if (!use) return undefined;
  const [{ start, end }, [parent]] = [use.leaf, use.ancestors];
  const endsList = parent?.kind === 'list' && parent.items.at(-1) === use.leaf;
  return { start, end, text: endsList ? `${earlier}, ${name}` : `morph([${earlier}, ${name}])` };
}

/** Defines a sketch at the end of a patch and draws it: as the next key frame of the last sketch, or beside all else. */
export function writeSketch(text: string, sketch: Sketch, joining: Joining): Edit[] {
  const outline = outlineOf(text);
  const last = [...outline.definitions.keys()].reduce(
    (most, name) => Math.max(most, Number(NAME.exec(name)?.[1] ?? 0)),
    0,
  );
  const name = `sketch${last + 1}`;
  const framed = joining === 'frame' ? asFrame(outline, `sketch${last}`, name) : undefined;
  const gap = text.trim() === '' || /\n\r?\n$/.test(text.slice(-3)) ? [] : [''];
  const lines = [...gap, ...(framed ? [] : [name, '']), ...definitionOf(name, sketch)];
  return [...addDrawing(text, lines), ...(framed ? [framed] : [])].sort(
    (first, second) => first.start - second.start,
  );
}
