import { clamp, div, lerp, max, mul, sub, unchanged } from '../../graph/arithmetic';
import { pickSignal, search } from '../../graph/choice';
import { bars } from '../../graph/cycle';
import { areNumbers, blend, DARK, type Shape } from '../../graph/point';
import { signal, type Signal, valueOf } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import { builtin, named } from '../builtin';
import { crossfade, CURVES } from '../kernels/blending';
import { litWhere } from '../kernels/jumps';
import { fixed, listOf, number, oneOf, type Parameter, shape } from '../parameters';
import { arranged } from '../sections/arrange';
import { BEATS_IN_BAR, progress, USUAL_LENGTH } from '../sections/clock';
import { markKeys } from '../sections/marks';

const KEY_CURVES = { linear: (part: Signal): Signal => part, step: (): Signal => signal(0), ...CURVES };
type Curve = keyof typeof KEY_CURVES;

/** One for all, or a list with one for each. */
const oneOrEach = <Item>(item: Parameter<Item>): Parameter<Item | Item[]> => ({
  ...item,
  kind: `${item.kind}, or a list`,
  read: (value, span, subject) => (value.type === 'list' ? listOf(item) : item).read(value, span, subject),
});

const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

/** Between the values at `index` and the next. Numbers that are fixed are looked up, which costs the same however many there are. */
function between(values: readonly Shape[], index: Signal, amount: Signal): Shape {
  const faded = crossfade(values, index, amount);
  const lookUp = (signals: readonly Signal[], otherwise: Signal): Signal =>
    signals.every((each) => valueOf(each) !== undefined)
      ? lerp(pickSignal(signals, index), pickSignal([...signals.slice(1), signals.at(-1)!], index), amount)
      : otherwise;
  if (areNumbers(values)) return lookUp(values, faded as Signal);
  return blend([faded, ...values], ([own, ...signals], channel) =>
    channel === 'lit' ? own! : lookUp(signals, own!),
  );
}

export default {
  bar: named({
    summary: 'Bars of four beats since the start, or since the start of the section.',
    example: 'triangle() |> rotate(bar * 1turn)',
    build: bars,
  }),
  progress: named({
    summary: 'Goes from 0 to 1 through a section of arrange. Outside any, it does so every four bars.',
    example:
      'arrange([circle() * (0.4 + 0.6 * progress), star() |> rotate(progress * 1turn)], bars: 2, loop: 1)',
    build: progress,
  }),
  arrange: builtin({
    summary:
      'Plays one section after another, each for so many bars, and then ends unless it loops. In each, t, beat, bar and ' +
      'patterns start from 0. It cuts from one to the next, or morphs over the first fade bars of the next.',
    params: {
      sections: listOf(shape()),
      bars: oneOrEach(number({ default: USUAL_LENGTH, min: 0 })),
      fade: number({ default: 0, unit: 'bars', min: 0 }),
      loop: fixed(0),
    },
    example: 'arrange([circle(), star() |> rotate(t), heart()], bars: [1, 2, 1], fade: 0.25, loop: 1)',
    build({ sections, bars: given, fade, loop }, context) {
      const lengths = Array.isArray(given) ? given : sections.map(() => given);
      if (lengths.length !== sections.length)
        throw new CompileError(
          context.spanOf('bars'),
          `This has ${counted(lengths.length, 'length')} for ${counted(sections.length, 'section')}. Give one number, or one for each.`,
        );
      if (lengths.some((length) => !Number.isFinite(valueOf(length) ?? 0)))
        throw new CompileError(
          context.spanOf('bars'),
          'The bars of arrange must be finite. To play for ever, add loop: 1.',
        );
      if (lengths.every((length) => valueOf(length) === 0)) return DARK;
      const inBeats = (count: Signal): Signal => mul(max(count, 0), BEATS_IN_BAR);
      const timed = sections.map((each, i) => ({ shape: each, length: inBeats(lengths[i]!) }));
      return arranged(timed, inBeats(fade), loop !== 0, context);
    },
  }),
  keys: builtin({
    summary:
      'Key frames: each of the values when the position is at its place in at, and a curve from one to the next. ' +
      'The values are numbers, points or shapes. It holds the first and the last outside them.',
    params: {
      position: number(),
      at: listOf(fixed()),
      values: listOf(shape()),
      curve: oneOrEach(oneOf(Object.keys(KEY_CURVES) as Curve[], 'linear')),
    },
    example: 'keys(bar % 4, [0, 1, 3, 4], [circle(), star(), heart(), circle()], curve: "both")',
    build({ position: given, at, values, curve }, context) {
      const { spanOf } = context;
      if (at.length === 0) throw new CompileError(spanOf('at'), 'There are no keys in this list.');
      const fall = at.findIndex((place, i) => i > 0 && place <= at[i - 1]!);
      if (fall > 0)
        throw new CompileError(
          spanOf('at'),
          `The keys must rise, but ${at[fall]!} follows ${at[fall - 1]!}. For a leap, use curve: "step".`,
        );
      if (values.length !== at.length)
        throw new CompileError(
          spanOf('values'),
          `This has ${counted(values.length, 'value')} for ${counted(at.length, 'key')}.`,
        );
      const curves = Array.isArray(curve) ? curve : at.slice(1).map(() => curve);
      if (curves.length !== at.length - 1)
        throw new CompileError(
          spanOf('curve'),
          `This has ${counted(curves.length, 'curve')}, but between ${counted(at.length, 'key')} there must be ${at.length - 1}.`,
        );
      if (at.length === 1) return values[0]!;

      const position = markKeys(context, given, at);
      const index = search(at.map(signal), position);
      // After the last key the span has no end, so its part stays at 0.
      const spans = at.map((place, i) => signal((at[i + 1] ?? Infinity) - place));
      const part = clamp(
        div(sub(position, pickSignal(at.map(signal), index)), pickSignal(spans, index)),
        0,
        1,
      );
      const kinds = [...new Set(curves)];
      const kind = pickSignal(
        [...curves, curves[0]!].map((name) => signal(kinds.indexOf(name))),
        index,
      );
      const amount = pickSignal(
        kinds.map((name) => KEY_CURVES[name](part)),
        kind,
      );
      const result = between(values, index, amount);
      if (!curves.includes('step')) return result;
      const leaps = [0];
      for (const name of curves) leaps.push(leaps.at(-1)! + Number(name === 'step'));
      return litWhere(result, unchanged(pickSignal(leaps.map(signal), index)));
    },
  }),
};
