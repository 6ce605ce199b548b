// Seeded random patterns, each as our text and as Strudel's value.
import { core, mini } from './oracle';

export class Dice {
  constructor(private state: number) {
    for (let i = 0; i < 4; i++) this.below(2);
  }

  below(count: number): number {
    this.state = (this.state * 48_271 + 11) % 0x7fffffff;
    return Math.floor((this.state / 0x7fffffff) * count);
  }

  among<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  some<Item>(most: number, make: () => Item): Item[] {
    return Array.from({ length: 1 + this.below(most) }, make);
  }
}

const SPEEDS = [
  '2',
  '3',
  '4',
  '1.5',
  '0.5',
  '<1 2>',
  '[1 2]',
  '<2 [1 3]>',
  '[2,3]',
  '<2 ~>',
  '<1 0>',
  '-1',
  '<2 -2>',
];
const RHYTHMS = [
  '3,8',
  '5,8,2',
  '2,5,-1',
  '-3,8',
  '<3 5>,8',
  '3,<4 8>,<0 1>',
  '[2 3],4',
  '[1,2],3',
  '<2 ~>,4',
  '0,4',
];

/** Every form of the notation but chance. Its words are whole numbers from 1. */
export function notation(dice: Dice, depth = 2, suffixes = false): string {
  const word = () => String(1 + dice.below(9));
  const marks = [
    () => `*${dice.among(SPEEDS)}`,
    () => `/${dice.among(SPEEDS)}`,
    () => `(${dice.among(RHYTHMS)})`,
    () => dice.among(['@2', '@3', '@1.5', ' _', ' _ _']),
    () => dice.among(['!2', '!3', ' !', '!!']),
    ...(suffixes ? [() => `:${dice.among(['1', 'a', '<1 2>', '[a b]'])}`] : []),
  ];
  const item = (left: number): string => {
    if (left === 0 || dice.below(2)) return dice.below(6) ? word() : dice.among(['~', '-']);
    return dice.among([
      () => `[${layers(left - 1)}]`,
      () => `<${layers(left - 1)}>`,
      () => `{${layers(left - 1)}}${dice.among(['', '%2', '%4', '%<2 3>'])}`,
      () => `[${steps(left - 1)} . ${steps(left - 1)}]`,
      () => `[${dice.among([word(), '<1 4>', '[2 5]'])} .. ${dice.among([word(), '<3 6>', '[1 3]'])}]`,
    ])();
  };
  const step = (left: number) =>
    item(left) + (dice.below(3) ? '' : dice.some(2, () => dice.among(marks)()).join(''));
  const steps = (left: number) => dice.some(3, () => step(left)).join(' ');
  const layers = (left: number) => (dice.below(4) ? steps(left) : `${steps(left)}, ${steps(left)}`);
  return layers(depth);
}

export interface Both {
  ours: string;
  theirs: unknown;
}

type Change = [ours: string, theirs: (pattern) => unknown];

const amountOf = (given: number | string) =>
  typeof given === 'number' ? [String(given), given] : [`"${given}"`, mini(given)];

export const source = (text: string): Both => ({ ours: `"${text}"`, theirs: core.n(mini(text)) });

function change(dice: Dice, depth: number): Change {
  const taking = (name: string, amounts: (number | string)[], apply = (p, n) => p[name](n)): Change => {
    const [ours, theirs] = amountOf(dice.among(amounts));
    return [`${name}(${ours})`, (p) => apply(p, theirs)];
  };
  const changing = (name: string, amounts: (number | string)[]): Change => {
    const [[ours, theirs], [inner, apply]] = [amountOf(dice.among(amounts)), change(dice, 0)];
    return [`${name}(${ours}, p => p |> ${inner})`, (p) => p[name](theirs, apply)];
  };
  const rhythms = ['x ~ x x', '1 0 1', '<1 [0 1]>', 'x(3,8)', 'x*2, x*3', 'x/2', '1@3 0'];
  return dice.among<() => Change>([
    () => taking('fast', [2, 3, 1.5, 0.5, '<1 2>', '1 2', '2,3']),
    () => taking('slow', [2, 3, 1.5, 0.5, '<1 2>', '2 ~ 1']),
    () => taking('late', [0.25, 1 / 3, -0.125, 1.5, '<0 0.25>', '0 0.125']),
    () => ['rev', (p) => p.rev()],
    () => taking('ply', [2, 3, 1.5, '<1 2>', '2 3']),
    () => taking('swing', [0.2, 1 / 3, 0.5, '<0 0.5>'], (p, n) => p.swingBy(n, 4)),
    () => taking('struct', rhythms),
    () => taking('mask', rhythms),
    () => taking('add', [7, 12, '<0 5>', '0 3 7', '0,7', '1 ~'], (p, n) => p.add(core.n(n))),
    () => taking('velocity', [0.5, '1 0.25', '<0.5 0.75>']),
    () => taking('legato', [0.5, 2, '0.25 1.5'], (p, n) => p.clip(n)),
    () => {
      const [hits, steps, turn] = [dice.below(8) - 2, 5 + dice.below(8), dice.below(7) - 3];
      return [`struct(euclid(${hits}, ${steps}, ${turn}))`, (p) => p.euclidRot(hits, steps, turn)];
    },
    ...(depth > 0
      ? [() => changing('every', [2, 3, 4, '<2 3>']), () => changing('off', [0.125, 0.25, '<0.125 0.5>'])]
      : []),
  ])();
}

/** Notation, put through functions. */
export function chained(dice: Dice, depth = 1): Both {
  let both = source(notation(dice, 1));
  if (depth > 0 && dice.below(3) === 0) {
    const [name, parts] = [dice.among(['stack', 'cat']), dice.some(3, () => chained(dice, depth - 1))];
    both = {
      ours: `${name}([${parts.map(({ ours }) => ours).join(', ')}])`,
      theirs: core[name](...parts.map(({ theirs }) => theirs)),
    };
  }
  return dice
    .some(1 + 2 * depth, () => change(dice, 1))
    .reduce(
      ({ ours, theirs }, [text, apply]) => ({ ours: `${ours} |> ${text}`, theirs: apply(theirs) }),
      both,
    );
}
