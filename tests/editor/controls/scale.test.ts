import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { rangeOf } from '../../../src/editor/controls/range';
import { writeSlider } from '../../../src/editor/controls/rewrite';
import { Scale } from '../../../src/editor/controls/scale';
import { draggables, load } from './compiled';

function turn(text: string, spell: (scale: Scale) => string): string {
  const [draggable] = draggables(text);
  return applyEdits(text, writeSlider(draggable!, spell(new Scale(rangeOf(draggable!, text)!))));
}
const slide = (text: string, position: number) => turn(text, (scale) => scale.at(position));
const valueIn = (text: string) => load(text).program.controls[0]!.values[0]!;

describe('a place on the track is written as the value was', () => {
  test.each([
    ['slider(0.5, 0, 1)', 0.337, 'slider(0.34, 0, 1)', 0.34],
    ['slider(90deg, 0deg, 360deg)', 0.5, 'slider(180deg, 0deg, 360deg)', Math.PI],
    ['slider(90°, 0, 2pi)', 1, 'slider(360°, 0, 2pi)', 2 * Math.PI],
    ['slider(250ms, 0, 1s)', 0.75, 'slider(750ms, 0, 1s)', 0.75],
    ['slider(2kHz, 1000, 5kHz)', 0.4, 'slider(2.60kHz, 1000, 5kHz)', 2600],
    ['slider(-6dB, -40dB, 0dB)', 0.5, 'slider(-20.0dB, -40dB, 0dB)', 0.1],
    ['slider(-6dB, 0, 1)', 0, 'slider(-60.0dB, 0, 1)', 0.001],
    ['slider(-6dB, -12dB, 12dB, step: 3dB)', 0.8, 'slider(6dB, -12dB, 12dB, step: 3dB)', 10 ** 0.3],
    ['slider(-6dB, 0, 1, step: 0.1)', 0.12, 'slider(-20dB, 0, 1, step: 0.1)', 0.1],
    ['slider(A4, A3, A5)', 0.25, 'slider(D#4, A3, A5)', 220 * Math.SQRT2],
    ['slider(B♭3, A3, A5)', 0.25, 'slider(Eb4, A3, A5)', 220 * Math.SQRT2],
    ['slider(A4, 100, 1000)', 1, 'slider(B5, 100, 1000)', 880 * 2 ** (1 / 6)],
    ['slider(A4, 400, 500, step: 25)', 0.8, 'slider(475Hz, 400, 500, step: 25)', 475],
    ['A3 = 1; slider(A4, 220, 880)', 0, 'A3 = 1; slider(220.00Hz, 220, 880)', 220],
    ['slider(-0.5, -1, 1)', 0.75, 'slider(0.50, -1, 1)', 0.5],
    ['slider(0.5, -1, 1)', 0.499, 'slider(0.00, -1, 1)', 0],
    ['\uFEFF/* × */ slider(−0.5, −1, 1)', 0.1, '\uFEFF/* × */ slider(−0.80, −1, 1)', -0.8],
    ['slider(pi/2, 0, tau)', 0.5, 'slider(1.00pi, 0, tau)', Math.PI],
    ['slider(pi/2, 0, 360deg)', 0.5, 'slider(180deg, 0, 360deg)', Math.PI],
    ['k = 2; slider(max(k, 1) * 3, k, k * 5)', 0.5, 'k = 2; slider(6.00, k, k * 5)', 6],
    ['slider(3, 1, 10, step: 2)', 1, 'slider(9, 1, 10, step: 2)', 9],
    ['slider(0.5, 0, 1, 0.125)', 0.4, 'slider(0.375, 0, 1, 0.125)', 0.375],
    ['slider(440, 25, 2000)', 0, 'slider(25, 25, 2000)', 25],
    ['slider(max: 8, step: 1, value: 3, min: 2)', 0.5, 'slider(max: 8, step: 1, value: 5, min: 2)', 5],
    ['slider(min: 2, 3, 8)', 1, 'slider(min: 2, 8.00, 8)', 8],
    ['x = 1 + 2 |> slider(0, 100)', 0.5, 'x = 50 |> slider(0, 100)', 50],
    ['slider(440)', 1, 'slider(880)', 880],
    ['slider(5, 0, 1)', 0.1, 'slider(0.50, 0, 1)', 0.5],
  ])('%s at %d', (text, position, expected, value) => {
    expect(slide(text, position)).toBe(expected);
    expect(valueIn(expected)).toBeCloseTo(value, 9);
  });
});

test.each([
  ['slider(0.5, 0, 1)', 1, 'slider(0.51, 0, 1)'],
  ['slider(0.5, 0, 1)', -0.1, 'slider(0.499, 0, 1)'],
  ['slider(0.5, 0, 1)', -Infinity, 'slider(0.00, 0, 1)'],
  ['slider(pi/2, 0, pi)', 0, 'slider(pi/2, 0, pi)'],
  ['slider(3, 1, 8, step: 1)', 0.1, 'slider(4, 1, 8, step: 1)'],
  ['slider(3, 1, 8, step: 1)', 10, 'slider(8, 1, 8, step: 1)'],
  ['slider(B3, C2, C6)', 1, 'slider(C4, C2, C6)'],
])('%s after %d steps', (text, steps, expected) => {
  expect(turn(text, (scale) => scale.after(steps))).toBe(expected);
});

test('a call that is used with several ranges keeps within them all', () => {
  const text = slide('sum(2..4, k => slider(1, 0, k))', 1);
  expect(load(text).program.controls.map(({ values }) => values[0])).toEqual([2, 2, 2]);
});

test('whatever the units, what is written is near the place asked for, and never past an end', () => {
  const unit = fc.constantFrom('', 'Hz', 'kHz', 'ms', 's', 'deg', 'turn', 'pi');
  const amount = fc.integer({ min: 1, max: 99_999 }).map((count) => count / 1000);
  const position = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 0, max: 1, noNaN: true }));
  const property = fc.property(unit, unit, amount, amount, position, (own, ends, below, above, at) => {
    const text = `slider(0${own}, -${below}${ends}, ${above}${ends})`;
    const { min, max } = load(text).program.controls[0]!;
    const { controls, warnings } = load(slide(text, at)).program;
    expect(warnings).toEqual([]);
    expect(Math.abs((controls[0]!.values[0]! - min) / (max - min) - at)).toBeLessThan(0.0051);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
