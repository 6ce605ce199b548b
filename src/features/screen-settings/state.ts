import { LOOKS, SCREEN_SETTINGS, type SettingName } from '../../library/screen-settings';
import { DEFAULTS } from '../../scope/options';
import { screenCallsIn } from './calls';

/** A switch is 0 or 1, as in the text. */
export type SettingValue = number | string | readonly [x: number, y: number];

/** What a text makes of one setting. */
export interface SettingState {
  /** With an expression, what it would be without. */
  readonly value: SettingValue;
  /** What it is when left out, which depends on the look. Absent if only running the patch can tell. */
  readonly usual: SettingValue | undefined;
  readonly given: boolean;
  /** The text of an argument that is no plain number or word. */
  readonly expression: string | undefined;
}

export const same = (first: SettingValue | undefined, second: SettingValue): boolean =>
  String(first) === String(second);

export function stateOf(text: string, name: SettingName): SettingState {
  const { calls, indirect } = screenCallsIn(text);
  const argument = calls.flatMap(({ settings }) => settings).findLast((each) => each.name === name);
  const look = name === 'look' ? undefined : stateOf(text, 'look');
  const changes: Readonly<Record<string, SettingValue>> =
    (look && Object.hasOwn(LOOKS, String(look.value)) && LOOKS[look.value as keyof typeof LOOKS]) || {};
  const fallback = changes[name] ?? standardOf(name);
  const written =
    argument &&
    valueOf(
      name,
      argument.parts.map(({ value }) => value),
    );
  const unknown =
    indirect || (look?.expression !== undefined && Object.values(LOOKS).some((each) => name in each));
  return {
    value: written ?? fallback,
    usual: unknown ? undefined : fallback,
    given: argument !== undefined,
    expression: argument && written === undefined ? text.slice(argument.start, argument.end) : undefined,
  };
}

function standardOf(name: SettingName): SettingValue {
  if (name === 'offset') return [DEFAULTS.offsetX, DEFAULTS.offsetY];
  if (name === 'look' || name === 'view') return SCREEN_SETTINGS[name].words[0];
  const value = DEFAULTS[name];
  if (typeof value === 'object') return value.join();
  return typeof value === 'boolean' ? Number(value) : value;
}

/** A number given for a point goes to both components. */
function valueOf(name: SettingName, parts: readonly (number | string)[]): SettingValue | undefined {
  const [first, second = first] = parts;
  if (name === 'offset')
    return typeof first === 'number' && typeof second === 'number' ? [first, second] : undefined;
  return parts.length === 1 && typeof first === typeof standardOf(name) ? first : undefined;
}
