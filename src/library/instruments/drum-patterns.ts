// Which drum each step of a pattern strikes, and when.
import { add, mul } from '../../graph/arithmetic';
import { wrapIndex } from '../../graph/choice';
import type { Point } from '../../graph/point';
import { CompileError, replace } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { rising } from '../kernels/jumps';
import type { Listing } from '../pattern/listing';
import type { PatternEvent, Step } from '../pattern/pattern';
import { perform } from '../pattern/perform';
import { numberIn } from '../pattern/words';
import { playKit, type Strokes, VARIANTS } from './drummer';
import { type DrumName, KIT } from './kit';
import { keyOf } from './song-pattern';

const NAMES = Object.keys(KIT) as DrumName[];

/** What people, and other kits, call each drum. */
const OTHER_NAMES: Readonly<Record<DrumName, string>> = {
  bd: 'kick bass bassdrum k kd b',
  sd: 'snare sn s',
  cp: 'clap handclap cl hc',
  rim: 'rimshot stick rs cb cowbell',
  lt: 'lowtom floortom',
  mt: 'tom midtom',
  ht: 'hightom hitom',
  hh: 'hat hihat hats ch h sh shaker tb',
  oh: 'openhat open ho ride rd',
  cr: 'crash cymbal cy',
};

const MEANT = new Map(
  NAMES.flatMap((name) => [name, ...OTHER_NAMES[name].split(' ')].map((word) => [word, name] as const)),
);

/** The keys of General MIDI's percussion that each drum stands in for, by variant. */
const GENERAL_MIDI: Readonly<Record<DrumName, readonly (readonly number[])[]>> = {
  bd: [[36], [35]],
  sd: [[38], [], [], [40]],
  cp: [[39]],
  rim: [[37, 76], [56, 77], [], [75]],
  lt: [[43], [41]],
  mt: [[47], [45], [64, 66]],
  ht: [[48], [], [61, 62, 63, 65], [50, 60]],
  hh: [[42], [54], [44], [69, 70, 82]],
  oh: [[46], [51, 53, 59]],
  cr: [[49], [52, 57], [], [55]],
};

const BY_KEY = new Map(
  NAMES.flatMap((text) =>
    GENERAL_MIDI[text].flatMap((keys, added) => keys.map((key) => [key, { text, added }] as const)),
  ),
);

/** Bars for which a hit's gate is open. With a long one, an edit or a seek within a step would strike it late. */
const GATE = 1 / 256;

const lettersOf = (word: string): string => Array.from(word).sort().join('');

/** The drum whose name, or other name, has the same letters; or failing that, begins alike. */
function drumMeant(text: string): DrumName | undefined {
  const word = text.toLowerCase().replace(/[^a-z]/g, '');
  const known = [...MEANT.keys()];
  const found =
    known.find((name) => lettersOf(name) === lettersOf(word)) ??
    known.find((name) => name.length > 2 && name.slice(0, 3) === word.slice(0, 3)) ??
    NAMES.find((name) => word.length === 2 && name[0] === word[0]);
  return MEANT.get(word) ?? MEANT.get(found ?? '');
}

function unknownDrum({ text, place }: Step): CompileError {
  const meant = drumMeant(text);
  const advice = meant ? ` Did you mean "${meant}"?` : '';
  const fix = meant && place.end - place.start === text.length ? replace(place, meant) : undefined;
  return new CompileError(
    place,
    `There is no drum "${text}".${advice} The drums are ${NAMES.join(' ')}.`,
    fix,
  );
}

/** An event whose text is a drum's name, and whose `added` is its variant. A key that has no drum gives none. */
function asHit(event: PatternEvent): PatternEvent | undefined {
  const legato = Math.min(1, GATE / (event.end - event.begin));
  if (event.midi) {
    const drum = BY_KEY.get(keyOf(event));
    return drum && { ...event, ...drum, legato };
  }
  if (!Object.hasOwn(KIT, event.text)) throw unknownDrum(event);
  const [variant = 0, gain = 1, extra] = event.suffixes.map((text) => numberIn({ text }) ?? NaN);
  if (!Number.isInteger(variant) || Number.isNaN(gain) || extra !== undefined)
    throw new CompileError(
      event.place,
      `A drum may have a variant and then a velocity, as in ${event.text}:1 or ${event.text}:1:0.5, ` +
        `but this is ${[event.text, ...event.suffixes].join(':')}.`,
    );
  const { velocity } = event;
  const scaled = typeof velocity === 'number' ? velocity * gain : gain === 1 ? velocity : mul(velocity, gain);
  return { ...event, added: event.added + variant, velocity: scaled, legato };
}

const variantOf = ({ added }: Step): number => added;

/** Each drum that is named is one voice. */
export function drumsOf({ bars, events }: Listing, context: Context): Point {
  const hits = events.flatMap((event) => asHit(event) ?? []);
  const named = new Set(hits.map(({ text }) => text));
  const names = NAMES.filter((name) => named.has(name));
  const voicesOf = ({ text }: PatternEvent): number[] => [names.indexOf(text as DrumName)];
  const voices =
    names.length > 0 ? perform({ bars, events: hits }, { count: names.length, voicesOf }, context) : [];
  return playKit(
    new Map(
      voices.map(({ gate, hold }, i): [DrumName, Strokes] => {
        const own = new Set(hits.filter(({ text }) => text === names[i]).map(variantOf));
        const variant = hold((note) =>
          add(own.size > 1 ? note.number(variantOf) : [...own][0]!, note.added()),
        );
        return [
          names[i]!,
          { velocity: mul(gate, rising(gate)), variant: wrapIndex(variant, VARIANTS.length) },
        ];
      }),
    ),
  );
}
