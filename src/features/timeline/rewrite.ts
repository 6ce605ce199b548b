// What dragging a boundary or a key writes.
import type { ChangeDesc } from '@codemirror/state';
import type { Edit } from '../../document/edit';
import { amountOf, isLogarithmic, type Literal, readLiteral } from '../../editor/controls/literal';
import type { Span } from '../../syntax/diagnostic';
import { type Outline, outlineOf } from '../../syntax/outline';
import type { Expression } from '../../syntax/tree';
import { BEATS_IN_BAR, inBars, type KeysTrack, type Section, spell } from './layout';
import { callAt, follow, itemsOf, textOf, type WrittenCall } from './source';

/** The text as it stands, and how it has changed since the timeline was compiled. */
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
  if (file !== undefined) return `This is written in ${file}. Change it there.`;
  const outline = outlineOf(text);
  const call = callAt(outline, name, since ? since.mapPos(start, 1) : start);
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
function numberFor(outline: Outline, item: Expression): (Literal & Span) | Refusal {
  const { value, shared } = follow(outline, item);
  const [literal, written] = [literalAt(outline, value), textOf(outline, item)];
  if (!literal) return `"${written}" is worked out, so a drag has no number to write. Change it in the text.`;
  return shared
    ? `"${written}" is used elsewhere too, so a drag would move more. Change it in the text.`
    : literal;
}

function notAList(outline: Outline, list: Expression): Refusal {
  if (follow(outline, list).value.kind === 'list') return LOST;
  return `"${textOf(outline, list)}" is worked out, so a drag has no number to write. Write it as a list of numbers.`;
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
export function boundaryOf(present: Present, { track, index, name, from }: Section): Movable | Refusal {
  const { span, starts } = track.arrangement;
  const found = presentCall(present, 'arrange', span);
  if (typeof found === 'string') return found;
  const { outline, call } = found;
  const [count, bars] = [starts.length - 1, call.args.get('bars')];
  const movable = (length: number, write: (length: number) => Edit): Movable =>
    onGrid(length, [0, Infinity], (next) => ({
      bar: from + next,
      label: `${name}: ${inBars(next)}`,
      edits: next === length ? [] : [write(next)],
    }));
  const listWith = (each: string, length: number): string =>
    `[${Array<string>(count).fill(each).with(index, spell(length)).join(', ')}]`;

  const sections = call.args.get('sections');
  const written = sections && follow(outline, sections).value;
  if (written?.kind === 'list' && written.items.length !== count) return LOST;
  if (!bars) {
    const [usual, { end }] = [starts[1]! - starts[0]!, call.node.args.at(-1)!];
    const last = call.node.args.findLast(({ value }) => value.kind !== 'piped');
    return movable(usual, (length) => {
      const argument = `bars: ${listWith(spell(usual), length)}`;
      if (last) return { start: end, end, text: `, ${argument}` };
      return { start: call.node.callee.end, end: call.node.end, text: `(${argument})` };
    });
  }
  const single = literalAt(outline, follow(outline, bars).value);
  if (single)
    return movable(single.value, (length) => ({
      start: bars.start,
      end: bars.end,
      text: listWith(textOf(outline, bars), length),
    }));
  const item = itemsOf(outline, bars, count)?.[index];
  const literal = item ? numberFor(outline, item) : notAList(outline, bars);
  return typeof literal === 'string'
    ? literal
    : movable(literal.value, (length) => replaced(literal, length));
}

export function keyOf(present: Present, { keys, name }: KeysTrack, index: number): Movable | Refusal {
  const { span, at, offset, scale } = keys;
  const found = presentCall(present, 'keys', span);
  if (typeof found === 'string') return found;
  const { outline, call } = found;
  const list = call.args.get('at');
  if (!list) return LOST;
  const items = itemsOf(outline, list, at.length);
  const literal = items ? numberFor(outline, items[index]!) : notAList(outline, list);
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
