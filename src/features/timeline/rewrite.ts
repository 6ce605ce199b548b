// What dragging a boundary or a key writes.
import type { ChangeDesc } from '@codemirror/state';
import type { Edit } from '../../document/edit';
import { amountOf, isLogarithmic, type Literal, readLiteral } from '../../editor/controls/literal';
import { usesOfBuiltin } from '../../editor/resolve';
import type { Span } from '../../syntax/diagnostic';
import { type Outline, outlineOf } from '../../syntax/outline';
import type { Expression } from '../../syntax/tree';
import { BEATS_IN_BAR, inBars, type KeysTrack, type Section, spell } from './layout';
import { callAt, follow, itemsOf, type Source, textOf, type WrittenCall } from './source';

/** The text of a track's file as it stands, and how it has changed since the timeline was compiled. */
export interface Present {
  readonly text: string;
  readonly since: ChangeDesc | undefined;
}

/** Where a drag has got to. */
export interface Moved {
  readonly bar: number;
  readonly label: string;
  /** Placed in the text as it was when the drag began. */
  readonly edits: readonly Edit[];
}

/** Something on the timeline that can be moved. `fine` is for a grid of beats in place of bars. */
export interface Movable {
  /** To the line of the grid that is nearest to so many bars from where it was. */
  by(bars: number, fine: boolean): Moved;
  /** By so many lines of the grid. */
  step(lines: number, fine: boolean): Moved;
}

/** Why it cannot be moved, in words for the user. */
export type Refusal = string;

const LOST = 'This can be dragged once the text has been applied with no error.';
/** Bars: the grids, from the coarsest. */
const GRIDS = [1, 1 / BEATS_IN_BAR, 1 / 16, 1 / 64];
const SLACK = 1e-3;

function presentCall(
  { text, since }: Present,
  name: 'arrange' | 'keys',
  { start, file }: Span,
): { outline: Outline; call: WrittenCall } | Refusal {
  const outline = outlineOf(text);
  const call = callAt({ file, outline }, name, since ? since.mapPos(start, 1) : start);
  if (call) return { outline, call };
  return since ? LOST : `This can be dragged only where "${name}" is called by its name.`;
}

function literalAt(outline: Outline, value: Expression): (Literal & Span) | undefined {
  const literal = value.kind === 'name' ? undefined : readLiteral(textOf(outline, value));
  return literal && !isLogarithmic(literal.unit)
    ? { ...literal, start: value.start, end: value.end }
    : undefined;
}

/** The number that an item of a list is, or that a name stands for there and nowhere else. */
function numberFor(
  outline: Outline,
  item: Expression,
  others: readonly Source[],
): (Literal & Span) | Refusal {
  const { value, shared } = follow(outline, item, others);
  const [literal, written] = [literalAt(outline, value), textOf(outline, item)];
  if (!literal)
    return (
      fromAnotherFile(outline, value, others) ??
      `"${written}" is worked out, so a drag has no number to write. Change it in the text.`
    );
  return shared
    ? `"${written}" is used elsewhere too, so a drag would move more. Change it in the text.`
    : literal;
}

function fromAnotherFile(
  outline: Outline,
  value: Expression,
  others: readonly Source[],
): Refusal | undefined {
  if (value.kind !== 'name' || !usesOfBuiltin(outline, value.name).some(({ leaf }) => leaf === value))
    return undefined;
  const kit = others.find((other) => other.file !== undefined && other.outline.definitions.has(value.name));
  return kit && `"${value.name}" is written in ${kit.file}. Change it there.`;
}

function notAList(outline: Outline, list: Expression, others: readonly Source[]): Refusal {
  const { value } = follow(outline, list);
  if (value.kind === 'list') return LOST;
  return (
    fromAnotherFile(outline, value, others) ??
    `"${textOf(outline, list)}" is worked out, so a drag has no number to write. Write it as a list of numbers.`
  );
}

const replaced = ({ start, end, unit }: Literal & Span, value: number): Edit => ({
  start,
  end,
  text: spell(amountOf(value, unit)) + unit,
});

/** Moves a place along a grid, and keeps it strictly between two others. Where the grid has no line between them, a finer one is used. */
function onGrid(
  start: number,
  [low, high]: readonly [number, number],
  moved: (place: number) => Moved,
): Movable {
  const snap = (fine: boolean, lineFor: (grid: number) => number): Moved => {
    for (const grid of GRIDS.slice(Number(fine))) {
      const [first, last] = [Math.floor(low / grid + SLACK) + 1, Math.ceil(high / grid - SLACK) - 1];
      if (first >= last) continue;
      const wanted = lineFor(grid);
      const place = Math.min(Math.max(wanted, first), last) * grid;
      // One that is already past the last line does not go back to it.
      const isBackwards = (wanted < first && place > start) || (wanted > last && place < start);
      return moved(isBackwards ? start : place);
    }
    return moved(start);
  };
  return {
    by: (bars, fine) => snap(fine, (grid) => Math.round((start + bars) / grid)),
    step: (lines, fine) =>
      lines === 0
        ? moved(start)
        : snap(
            fine,
            (grid) =>
              (lines > 0 ? Math.floor(start / grid + SLACK) : Math.ceil(start / grid - SLACK)) + lines,
          ),
  };
}

/** The end of a section, which sets its length. */
export function boundaryOf(present: Present, section: Section): Movable | Refusal {
  const { track, name, from } = section;
  const here = track.calls.filter(({ span }) => span.file === track.file);
  const lengths: Length[] = [];
  for (const { span } of here) {
    const length = lengthIn(present, span, section);
    if (typeof length === 'string') return length;
    lengths.push(length);
  }
  const [first] = lengths;
  // A drag writes in one file, so the calls in the others must get their lengths from it.
  if (!first || (here.length < track.calls.length && !first.isInList))
    return `These lengths are written in ${track.file} and used in another file. Change them in the text.`;
  return onGrid(first.bars, [0, Infinity], (next) => {
    const edits = next === first.bars ? [] : lengths.map(({ write }) => write(next));
    return {
      bar: from + next,
      label: `${name}: ${inBars(next)}`,
      // A list that the calls share is written once.
      edits: [...new Map(edits.map((edit) => [edit.start, edit])).values()].sort((p, q) => p.start - q.start),
    };
  });
}

/** The length of a section in one call. */
interface Length {
  readonly bars: number;
  readonly write: (bars: number) => Edit;
  /** Otherwise the call is given a list. */
  readonly isInList?: boolean;
}

function lengthIn(present: Present, span: Span, { track, index }: Section): Length | Refusal {
  const {
    arrangement: { starts },
    others,
  } = track;
  const found = presentCall(present, 'arrange', span);
  if (typeof found === 'string') return found;
  const { outline, call } = found;
  const [count, bars] = [starts.length - 1, call.args.get('bars')];
  const listWith = (each: string, length: number): string =>
    `[${Array<string>(count).fill(each).with(index, spell(length)).join(', ')}]`;

  const sections = call.args.get('sections');
  const written = sections && follow(outline, sections).value;
  if (written?.kind === 'list' && written.items.length !== count) return LOST;
  if (!bars) {
    const [usual, { end }] = [starts[1]! - starts[0]!, call.node.args.at(-1)!];
    const last = call.node.args.findLast(({ value }) => value.kind !== 'piped');
    const write = (length: number): Edit => {
      const argument = `bars: ${listWith(spell(usual), length)}`;
      if (last) return { start: end, end, text: `, ${argument}` };
      return { start: call.node.callee.end, end: call.node.end, text: `(${argument})` };
    };
    return { bars: usual, write };
  }
  const single = literalAt(outline, follow(outline, bars).value);
  if (single)
    return {
      bars: single.value,
      write: (length) => ({
        start: bars.start,
        end: bars.end,
        text: listWith(textOf(outline, bars), length),
      }),
    };
  const item = itemsOf(outline, bars, count)?.[index];
  const literal = item ? numberFor(outline, item, others) : notAList(outline, bars, others);
  return typeof literal === 'string'
    ? literal
    : { bars: literal.value, write: (length) => replaced(literal, length), isInList: true };
}

export function keyOf(present: Present, { keys, name, others }: KeysTrack, index: number): Movable | Refusal {
  const { span, at, offset, scale } = keys;
  const found = presentCall(present, 'keys', span);
  if (typeof found === 'string') return found;
  const { outline, call } = found;
  const list = call.args.get('at');
  if (!list) return LOST;
  const items = itemsOf(outline, list, at.length);
  const literal = items ? numberFor(outline, items[index]!, others) : notAList(outline, list, others);
  if (typeof literal === 'string') return literal;
  const barOf = (i: number): number | undefined => {
    const item = items![i];
    return item && offset + scale * (literalAt(outline, follow(outline, item).value)?.value ?? at[i]!);
  };
  const start = barOf(index)!;
  // The first may go as far as the start of the piece.
  return onGrid(start, [barOf(index - 1) ?? -GRIDS.at(-1)!, barOf(index + 1) ?? Infinity], (bar) => {
    const edit = replaced(literal, (bar - offset) / scale);
    const isSame = Math.abs(bar - start) < SLACK;
    return { bar, label: `${name}: ${isSame ? literal.written : edit.text}`, edits: isSame ? [] : [edit] };
  });
}
