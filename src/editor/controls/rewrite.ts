import type { Edit } from '../../document/edit';
import { outlineOf } from '../../syntax/outline';
import { callsIn, definedNames, MOVING } from './calls';
import { type Draggable, literalIn } from './draggables';
import { addAbove } from './layout';
import { amountOf, isLogarithmic, spellAmount, valueOf } from './literal';
import { numberAt, type WrittenNumber } from './numbers';
import { rangeOf } from './range';
import { Scale } from './scale';

export function writeSlider({ call }: Draggable, written: string): Edit[] {
  return [{ ...call!.args.get('value')!, text: written }];
}

/** Puts a handle at a place, to the nearest `grain` or finer. A coordinate that stays keeps its text. */
export function writeHandle(
  text: string,
  draggable: Draggable,
  place: readonly number[],
  grain: number,
): Edit[] {
  const { call, name, values } = draggable;
  if (place.every((value, i) => value === values[i])) return [];
  const spell = (value: number, arg?: Edit): string => {
    const written = literalIn(arg, definedNames(text))?.unit ?? '';
    const unit = isLogarithmic(written) ? '' : written;
    const decimals = Math.ceil(-Math.log10(grain / valueOf(1, unit)) - 1e-9);
    return spellAmount(amountOf(value, unit), decimals, unit, arg?.text ?? '');
  };
  if (!call) {
    const written = place.map((value, i) => (value === values[i] ? String(value) : spell(value)));
    return [define(text, `${name} = handle(${written.join(', ')})`)];
  }
  return MOVING.handle.flatMap((parameter, i) => {
    const arg = call.args.get(parameter)!;
    return place[i] === values[i] ? [] : { ...arg, text: spell(place[i]!, arg) };
  });
}

/** Below the opening comments and any handles there. The end of a text may be inside something unfinished. */
function define(text: string, definition: string): Edit {
  const outline = outlineOf(text);
  const handles = callsIn(text).filter(({ kind, defines }) => kind === 'handle' && defines);
  const above = new Set(handles.map(({ start }) => outline.statementAt(start)));
  const next = outline.statements.find((statement) => !above.has(statement)) ?? outline.statements[0];
  return addAbove(text, next, [definition]);
}

/** The numbers at some offsets, in order, each once. The value of a slider keeps to its range and step. */
export function numbersAt(
  text: string,
  offsets: readonly number[],
  draggables: readonly Draggable[],
): WrittenNumber[] {
  const numbers = new Map<number, WrittenNumber>();
  for (const offset of offsets.toSorted((first, second) => first - second)) {
    const number = numberAt(text, offset);
    if (!number) continue;
    const { start, end } = number;
    const slider = draggables.find(({ call }) => {
      const value = call?.args.get('value');
      return value?.start === start && value.end === end;
    });
    const range = slider?.call?.args.has('max') ? rangeOf(slider, text) : undefined;
    const scale = range && new Scale(range);
    numbers.set(start, scale ? { start, end, after: (steps) => scale.after(steps) } : number);
  }
  return [...numbers.values()];
}

export const writeNumbers = (numbers: readonly WrittenNumber[], steps: number): Edit[] =>
  numbers.map((number) => ({ start: number.start, end: number.end, text: number.after(steps) }));
