import { applyEdits } from '../../document/edit';
import { amountOf, minusOf, NOTE } from '../../editor/controls/literal';
import type { SettingName } from '../../library/screen-settings';
import { type Argument, type Part, screenCallsIn } from './calls';
import { addArgument, addFirst, addLast, removeArgument } from './layout';
import { same, stateOf, type Value } from './state';

/**
 * The text with a setting at a value. One set to what it would be anyway is taken out. An expression is
 * replaced, so ask the user first. Where the text has an obstacle, it is returned as it is.
 */
export function writeSetting(text: string, name: SettingName, value: Value): string {
  const { calls, indirect, obstacle } = screenCallsIn(text);
  if (obstacle) return text;
  const given = calls.flatMap(({ args }) => args).filter((each) => each.name === name);
  const last = given.at(-1);
  // Taking out the last would bring an earlier one to life.
  if (given.length < 2 && same(stateOf(text, name).usual, value)) return removeSetting(text, name);
  if (last) return replace(text, last, name, value);
  const argument = `${name}: ${spell(name, value)}`;
  const call = calls.at(-1);
  if (call) return addArgument(text, call, argument);
  // The last call wins, and one that is reached through a name may be anywhere.
  return (indirect ? addLast : addFirst)(text, `screen(${argument})`);
}

/** Takes a setting out of every call, and with it any call that is left empty. */
export function removeSetting(text: string, name: SettingName): string {
  const { calls, obstacle } = screenCallsIn(text);
  const call = calls.find(({ args }) => args.some((each) => each.name === name));
  if (obstacle || !call) return text;
  return removeSetting(
    removeArgument(
      text,
      call,
      call.args.find((each) => each.name === name)!,
    ),
    name,
  );
}

function replace(text: string, { parts, start, end }: Argument, name: SettingName, value: Value): string {
  const values = [value].flat();
  if (parts.length !== values.length || parts.some((part, i) => typeof part.value !== typeof values[i]))
    return applyEdits(text, [{ start, end, text: spell(name, value) }]);
  const edits = parts.flatMap((part, i) =>
    part.value === values[i]
      ? []
      : {
          ...part,
          text: respell(values[i]!, part, text.slice(part.start, part.end)) ?? spell(name, values[i]!),
        },
  );
  return applyEdits(text, edits);
}

const digits = (amount: number): string => String(Number(amount.toPrecision(4)));

function spell(name: SettingName, value: Value): string {
  if (typeof value === 'string') return `"${value}"`;
  if (typeof value !== 'number') return `(${value.map(digits).join(', ')})`;
  const timed = name === 'persistence' || name === 'timebase';
  const unit = value === 0 ? '' : timed ? (value < 1 ? 'ms' : 's') : name === 'hue' ? 'deg' : '';
  return digits(amountOf(value, unit)) + unit;
}

/** In the unit, quotes and minus sign of what it replaces, if it can be said in them. */
function respell(value: number | string, { unit }: Part, like: string): string | undefined {
  if (typeof value === 'string') return like[0]! + value + like.at(-1)!;
  const amount = amountOf(value, unit);
  // A bare 0 says nothing of the unit that its writer likes.
  if (unit === NOTE || !Number.isFinite(amount) || like === '0') return undefined;
  return digits(amount).replace(/^-/, minusOf(like)) + unit;
}
