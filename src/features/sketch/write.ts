import { applyEdits } from '../../document/edit';
import { definedNames, statementsOf } from '../../editor/controls/words';
import type { Sketch } from './tidy';

export type Joining = 'frame' | 'beside';

/** As many as fit a phone's line. */
const POINTS_IN_A_LINE = 2;
const NAME = /^sketch(\d+)$/;

function definitionOf(name: string, { points, closed }: Sketch, newline: string): string {
  const spelled = points.map((point) => `(${point.map((value) => Number(value.toFixed(2)) + 0).join(', ')})`);
  const lines = Array.from({ length: Math.ceil(points.length / POINTS_IN_A_LINE) }, (_, i) =>
    spelled.slice(i * POINTS_IN_A_LINE, (i + 1) * POINTS_IN_A_LINE).join(', '),
  );
  return `${name} = path([${newline}  ${lines.join(`,${newline}  `)}${newline}]${closed ? ', closed: 1' : ''})`;
}

/** Puts `name` after the last use of `earlier`: in the list that this is in, or else in a new `morph` of the two. */
function asFrame(text: string, earlier: string, name: string): string | undefined {
  const uses = statementsOf(text).flatMap((tokens) =>
    tokens.flatMap((token, i) =>
      token.text === earlier && tokens[i + 1]?.text !== '=' ? { token, next: tokens[i + 1] } : [],
    ),
  );
  const use = uses.at(-1);
  if (!use) return undefined;
  const { start, end } = use.token;
  const written = use.next?.text === ']' ? `${earlier}, ${name}` : `morph([${earlier}, ${name}])`;
  return applyEdits(text, [{ start, end, text: written }]);
}

/** The patch with a sketch defined at its end and drawn: as the next key frame of the last sketch, or beside all else. */
export function writeSketch(text: string, sketch: Sketch, joining: Joining): string {
  const last = Math.max(0, ...[...definedNames(text)].map((name) => Number(NAME.exec(name)?.[1] ?? 0)));
  const name = `sketch${last + 1}`;
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const framed = joining === 'frame' ? asFrame(text, `sketch${last}`, name) : undefined;
  const parts = [(framed ?? text).trimEnd(), framed ? '' : name, definitionOf(name, sketch, newline)];
  return parts.filter(Boolean).join(newline + newline);
}
