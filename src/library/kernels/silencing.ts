// `mute` and `solo`. Each leaves its mark in the graph, so that it is found through names, `at` and `arrange`.
import { add, less, max, mul, select, sub } from '../../graph/arithmetic';
import { placeholder } from '../../graph/cycle';
import { BYPASS } from '../../graph/marks';
import { blend, isPlace, type Shape } from '../../graph/point';
import { discover, substitute } from '../../graph/rewrite';
import { RATE, signal, type Signal, valueOf } from '../../graph/signal';
import {
  type Directive,
  type Draft,
  expectShape,
  type Line,
  mapSignals,
  signalsOf,
  type Value,
} from '../../graph/value';
import { builtin, type LastPass } from '../builtin';
import { number, type Parameter } from '../parameters';
import { CURVES } from './blending';
import { scaled, slewed, withinUnit } from './levels';

/** Seconds that a line takes to go or to come back. */
const FADE = 0.01;

/** `select(SOLO, 0, 1 + on)` is added to what is soloed, and comes to nothing in the end. */
const SOLO = placeholder(0, 1);

const removeMarks: LastPass = (outputs) => {
  const fillings = new Map([
    [BYPASS, signal(0)],
    [SOLO, signal(1)],
  ]);
  return outputs.map(substitute(outputs, fillings));
};

const gainUnless = (silent: Signal): Signal => withinUnit(CURVES.both(slewed('mute', sub(1, silent), FADE)));

function silenced(shape: Shape, gain: Signal): Shape {
  if (valueOf(gain) === 1) return shape;
  // A test that is not a constant keeps the line in the graph, so that its echoes and its spin go on.
  const faded = (plain: Signal): Signal =>
    select(BYPASS, plain, valueOf(gain) === 0 ? select(less(RATE, 0), plain, 0) : scaled(plain, gain));
  if (shape.type === 'number') return faded(shape);
  return blend([shape], ([only], channel) =>
    isPlace(channel) || channel === 'brightness' ? faded(only!) : only!,
  );
}

/** The gain of each number that has been muted. A number has no light of its own, so its line is dimmed. */
const numberGains = new WeakMap<Shape, Signal>();

function dimMutedNumbers(draft: Draft): void {
  draft.drawn = draft.drawn.map((line) => {
    const gain = numberGains.get(line.shape);
    return gain ? { ...line, light: gain } : line;
  });
}

/** 1 while a solo in a line is on. */
const soloOf = ({ shape }: Line): Signal =>
  discover(signalsOf(shape))
    .filter(({ inputs }) => inputs[0] === SOLO)
    .reduce((any, { inputs }) => max(any, sub(inputs[2]!, 1)), signal(0));

function silenceOthers(draft: Draft): void {
  // This comes first, since a number that is silenced below is no longer the one that `mute` gave.
  dimMutedNumbers(draft);
  const solos = new Map([...draft.drawn, ...draft.heard].map((line) => [line, soloOf(line)]));
  const kinds = [...new Set(solos.values())];
  const any = kinds.some((own) => valueOf(own) === 1) ? signal(1) : kinds.reduce(max, signal(0));
  const gains = new Map(kinds.map((own) => [own, gainUnless(sub(any, own))]));
  const treat = (line: Line): Line => {
    const gain = gains.get(solos.get(line)!)!;
    // A patch that draws this one has solos of its own.
    const unmarked = mapSignals(line.shape, substitute(signalsOf(line.shape), new Map([[SOLO, signal(1)]])));
    const shape = silenced(unmarked, gain);
    return shape.type === 'number'
      ? { ...line, shape, light: mul(line.light ?? 1, gain) }
      : { ...line, shape };
  };
  draft.drawn = draft.drawn.map(treat);
  draft.heard = draft.heard.map(treat);
}

const shapeOrHeard: Parameter<Shape | Directive> = {
  kind: 'shape',
  read: (value, ...place) =>
    value.type === 'directive' && value.name === 'hear' ? value : expectShape(value, ...place),
};

/** Changes a shape, or what a `hear` statement hears. */
function changed(given: Shape | Directive, change: (shape: Shape) => Shape): Value {
  if (given.type !== 'directive') return change(given);
  return {
    ...given,
    apply(draft) {
      const before = draft.heard.length;
      given.apply(draft);
      draft.heard.push(...draft.heard.splice(before).map((line) => ({ ...line, shape: change(line.shape) })));
    },
  };
}

const params = { shape: shapeOrHeard, on: number({ default: 1 }) };

export const mute = builtin({
  summary: 'Makes a drawn or heard line dark and still while on is above 0. It keeps its share of the cycle.',
  params,
  example: 'circle()\nstar() |> mute(on: pulse(2))',
  build({ shape, on }, { lastly, revise }) {
    lastly(removeMarks);
    revise(dimMutedNumbers);
    const gain = gainUnless(less(0, on));
    return changed(shape, (plain) => {
      const result = silenced(plain, gain);
      if (result.type === 'number' && result !== plain)
        numberGains.set(result, mul(numberGains.get(plain) ?? 1, gain));
      return result;
    });
  },
});

export const solo = builtin({
  summary: 'Mutes every drawn or heard line that has no solo, while on is above 0.',
  params,
  example: 'circle()\nstar() |> solo(on: pulse(2))',
  build({ shape, on }, { lastly, revise }) {
    lastly(removeMarks);
    revise(silenceOthers);
    const mark = select(SOLO, 0, add(less(0, on), 1));
    const marked = (plain: Signal): Signal => select(BYPASS, plain, add(plain, mark));
    return changed(shape, (plain) => {
      if (plain.type === 'point') return { ...plain, x: marked(plain.x), y: marked(plain.y) };
      const [result, gain] = [marked(plain), numberGains.get(plain)];
      if (gain) numberGains.set(result, gain);
      return result;
    });
  },
});
