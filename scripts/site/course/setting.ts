import { findControl } from '../../../src/engine/controls.ts';
import type { Figure, Refuse } from './figure.ts';

const NUMBER = /([-−]?\d+(?:\.\d+)?)(°)?/g;

/** What a link such as `[3:2](set:across,up)` does: each slider that it names takes the next number of its label. */
export function readSetting(
  label: string,
  names: readonly string[],
  figure: Figure | undefined,
  refuse: Refuse,
): Record<string, number> {
  if (!figure) refuse(0, `"${label}" sets a slider, but there is no figure above it.`);
  const values = [...label.matchAll(NUMBER)].map(
    ([, digits, degrees]) => Number(digits!.replace('−', '-')) * (degrees ? Math.PI / 180 : 1),
  );
  if (values.length !== names.length)
    refuse(0, `"${label}" needs one number for each slider that it sets: ${names.join(', ')}.`);

  const { controls } = figure.program;
  const entries = names.map((name, i): [string, number] => {
    const value = values[i]!;
    try {
      const { kind, min, max } = controls[findControl(controls, name)]!;
      if (kind !== 'slider')
        throw new RangeError(`"${name}" is a ${kind}, and a link can set only a slider.`);
      // Degrees and the compiler's radians may differ in the last bit.
      if (Math.max(min - value, value - max) > 1e-9)
        throw new RangeError(`"${label}" is past the end of the slider "${name}".`);
    } catch (error) {
      refuse(0, (error as RangeError).message);
    }
    return [name, value];
  });
  return Object.fromEntries(entries);
}
