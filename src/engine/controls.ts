import type { LoadableControl } from './loadable';

/** A slider's number, or a handle's point. */
export type ControlValue = number | readonly number[] | { readonly x: number; readonly y: number };

/** The index of the control that is defined under a name. */
export function findControl(controls: readonly LoadableControl[], name: string): number {
  const index = controls.findIndex((control) => control.name === name.normalize());
  if (index >= 0) return index;
  const names = controls.flatMap((control) => (control.name === undefined ? [] : `"${control.name}"`));
  const advice =
    names.length > 0 ? `It has ${names.join(', ')}.` : `Define one: ${name} = slider(0.5, 0, 1).`;
  throw new RangeError(`The patch has no slider or handle "${name}". ${advice}`);
}

export function numbersFor(
  { kind, name = kind, values }: LoadableControl,
  value: ControlValue,
): readonly number[] {
  const numbers = typeof value !== 'object' ? [value] : 'x' in value ? [value.x, value.y] : value;
  if (numbers.length === values.length && numbers.every(Number.isFinite)) return numbers;
  const wanted = kind === 'slider' ? 'one finite number' : 'two finite numbers, x and y';
  throw new RangeError(`The ${kind} "${name}" takes ${wanted}, but was given ${numbers.join(', ')}.`);
}

/** The index of each control's first number, among those of all the controls. */
export function firstIndexes(controls: readonly LoadableControl[]): number[] {
  let next = 0;
  return controls.map(({ values }) => (next += values.length) - values.length);
}
