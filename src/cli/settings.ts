import { buildPatch } from '../compiler';
import { findControl, numbersFor } from '../engine/controls';
import { valueOf } from '../graph/signal';
import type { Control } from '../library/builtin';
import { BUILTINS } from '../library';
import { PatchError } from '../syntax/diagnostic';
import { EXIT, Failure } from './report';

/** A value is written as in a patch, so `90deg` and `A4` work. A point needs no brackets. */
function evaluate(text: string): number | number[] | undefined {
  try {
    const { outputs, view } = buildPatch(`(${text})`, BUILTINS, []);
    const [x, y] = outputs.map(valueOf);
    if (x === undefined || y === undefined) return undefined;
    return view === 'time' ? x : [x, y];
  } catch (error) {
    if (error instanceof PatchError) return undefined;
    throw error;
  }
}

/** The move that one `--set name=value` asks for. */
export function readSetting(
  controls: readonly Control[],
  setting: string,
): [index: number, values: readonly number[]] {
  const [, name = '', written = ''] = /^([^=]*)=(.*)$/s.exec(setting) ?? [];
  try {
    const value = evaluate(written);
    if (value === undefined)
      throw new RangeError('Write a name and a fixed value, as in size=0.7, shift=90deg or a=0.2,-0.4.');
    const index = findControl(controls, name.trim());
    const control = controls[index]!;
    const numbers = numbersFor(control, value);
    if (numbers.some((number) => number < control.min || number > control.max)) {
      throw new RangeError(`This ${control.kind} goes from ${control.min} to ${control.max}.`);
    }
    return [index, numbers];
  } catch (error) {
    throw error instanceof RangeError
      ? new Failure(EXIT.wrongCall, `--set ${setting}: ${error.message}`)
      : error;
  }
}
