import type { Edit } from '../../document/edit';
import { addAbove, addArgument, addLast, Cuts } from '../../editor/controls/layout';
import { amountOf, minusOf, NOTE } from '../../editor/controls/literal';
import type { SettingName } from '../../library/screen-settings';
import { outlineOf } from '../../syntax/outline';
import { screenCallsIn, type WrittenSetting, type WrittenValue } from './calls';
import { same, type SettingValue, stateOf } from './state';

/** Characters. A setting that would end past this goes on a new line, before a narrow editor wraps it. */
const WIDTH = 42;

/**
 * Edits that give a setting a value. One set to what it would be anyway is taken out. An expression is
 * replaced, so ask the user first. Where the text has an obstacle, there are none.
 */
export function writeSetting(text: string, name: SettingName, value: SettingValue): Edit[] {
  const { calls, indirect, obstacle } = screenCallsIn(text);
  if (obstacle) return [];
  const given = calls.flatMap(({ settings }) => settings).filter((each) => each.name === name);
  const last = given.at(-1);
  // Taking out the last would bring an earlier one to life.
  if (given.length < 2 && same(stateOf(text, name).usual, value)) return removeSetting(text, name);
  if (last) return replace(text, last, name, value);
  const argument = `${name}: ${spell(name, value)}`;
  const call = calls.at(-1);
  if (call) return addArgument(text, call.node, argument, WIDTH);
  const lines = [`screen(${argument})`];
  // The last call wins, and one that is reached through a name may be anywhere.
  return [indirect ? addLast(text, lines) : addAbove(text, outlineOf(text).statements[0], lines)];
}

/** Edits that take settings out of every call, and with them any call that is left empty. */
export function removeSetting(text: string, ...names: readonly SettingName[]): Edit[] {
  const cuts = new Cuts(text);
  const isUnwanted = ({ name }: WrittenSetting): boolean => names.includes(name as SettingName);
  for (;;) {
    const { calls, obstacle } = screenCallsIn(cuts.text);
    const outline = outlineOf(cuts.text);
    const touched = calls.filter(({ settings }) => settings.some(isUnwanted));
    if (obstacle || touched.length === 0) return cuts.edits;
    for (const { node, statement, settings } of touched.reverse()) {
      if (node.args.length === 1) cuts.statement(outline, statement);
      else cuts.argument(outline, node, settings.find(isUnwanted)!.node);
    }
  }
}

function replace(
  text: string,
  { parts, start, end }: WrittenSetting,
  name: SettingName,
  value: SettingValue,
): Edit[] {
  const values = [value].flat();
  if (parts.length !== values.length || parts.some((part, i) => typeof part.value !== typeof values[i]))
    return [{ start, end, text: spell(name, value) }];
  return parts.flatMap((part, i) => {
    if (part.value === values[i]) return [];
    const written = respell(values[i]!, part, text.slice(part.start, part.end)) ?? spell(name, values[i]!);
    return { start: part.start, end: part.end, text: written };
  });
}

const digits = (amount: number): string => String(Number(amount.toPrecision(4)));

function spell(name: SettingName, value: SettingValue): string {
  if (typeof value === 'string') return `"${value}"`;
  if (typeof value !== 'number') return `(${value.map(digits).join(', ')})`;
  const timed = name === 'persistence' || name === 'timebase';
  const unit = value === 0 ? '' : timed ? (value < 1 ? 'ms' : 's') : name === 'hue' ? 'deg' : '';
  return digits(amountOf(value, unit)) + unit;
}

/** In the unit, quotes and minus sign of what it replaces, if it can be said in them. */
function respell(value: number | string, { unit }: WrittenValue, like: string): string | undefined {
  if (typeof value === 'string') return like[0]! + value + like.at(-1)!;
  const amount = amountOf(value, unit);
  // A bare 0 says nothing of the unit that its writer likes.
  if (unit === NOTE || !Number.isFinite(amount) || like === '0') return undefined;
  return digits(amount).replace(/^-/, minusOf(like)) + unit;
}
