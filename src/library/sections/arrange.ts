// Plays sections one after another, and fades between them.
import { add, clamp, div, equal, floor, less, max, min, mul, select, sub } from '../../graph/arithmetic';
import { beats, TEMPO } from '../../graph/cycle';
import { operate } from '../../graph/fold';
import { marking } from '../../graph/marks';
import { areNumbers, blend, type Channel, isPlace, mapShape, type Shape } from '../../graph/point';
import { type Operand, signal, type Signal, valueOf } from '../../graph/signal';
import { mapSignals, signalsOf } from '../../graph/value';
import { type Context, type Highlight, voiceOf } from '../builtin';
import { CURVES } from '../kernels/blending';
import { litWhere } from '../kernels/jumps';
import { during, inSection, LEAST, type Place } from './clock';
import { markArrangement } from './marks';

/** Seconds that a cut takes. */
const CUT = 0.005;
/** Beats: the most that it may take, which holds still even if the tempo does not. It is 5 ms at 1,200 bpm. */
const LONGEST_CUT = 0.1;
/** Sections are summed in groups of this many, and groups of groups. A group that is not playing is skipped whole. */
const GROUP = 6;

export interface Section {
  readonly shape: Shape;
  /** Beats. */
  readonly length: Signal;
}

/** A section in its place. It plays on, fading, into the next. */
interface Placed extends Section {
  readonly index: number;
  /** The clock that it is timed by, and its bounds on that. */
  readonly position: Signal;
  readonly from: Signal;
  readonly to: Signal;
}

/** The `within` of a section, and what it gives while that holds. */
interface Played {
  readonly placed: Placed;
  readonly on: Signal;
  readonly weight: Signal;
  readonly shape: Shape;
  readonly highlights: readonly Highlight[];
}

const within = (position: Signal, from: Signal, to: Signal): Signal => operate('within', position, from, to);

/** `fade` is in beats. */
export function arranged(given: readonly Section[], fade: Signal, loops: boolean, context: Context): Shape {
  const starts = [signal(0)];
  for (const { length } of given) starts.push(add(starts.at(-1)!, length));
  const clock = markArrangement(context, beats(), starts, loops);
  const present = given
    .map((section, index) => ({ ...section, index, start: starts[index]! }))
    .filter(({ length }) => valueOf(length) !== 0);
  // A section that fades into itself is two that take turns.
  if (loops && present.length === 1) present.push({ ...present[0]!, start: starts.at(-1)! });
  const total = add(present.at(-1)!.start, present.at(-1)!.length);

  // This avoids `mod`, whose known bounds would let later steps use 32-bit floats, and so switch a sample late or early.
  const wrapped = (beat: Signal): Signal =>
    loops ? sub(beat, mul(total, max(floor(div(beat, max(total, LEAST))), 0))) : beat;
  const position = wrapped(clock);
  const cut = clamp(mul(TEMPO, CUT / 60), LEAST, LONGEST_CUT);
  const rise = (elapsed: Operand, over: Signal): Signal => CURVES.both(clamp(div(elapsed, over), 0, 1));

  const played = present.map(({ start, ...section }, i): Played => {
    const { length } = section;
    const next = present[i + 1] ?? (loops ? present[0] : undefined);
    const overlap = next ? max(min(fade, next.length), LONGEST_CUT) : 0;
    // The last of a loop plays on past the point where the position goes round.
    const [own, from] = next === present[0] ? [wrapped(sub(clock, start)), signal(0)] : [position, start];
    const placed = { ...section, position: own, from, to: add(add(from, length), overlap) };
    const on = within(own, from, placed.to);
    const elapsed = sub(own, from);

    const entry = rise(elapsed, max(min(fade, length), cut));
    const entered = i > 0 ? entry : loops ? select(less(clock, total), 1, entry) : 1;
    // The whole ends in silence, so its last fade comes before the end and not after.
    const left = next
      ? rise(sub(elapsed, length), max(min(fade, next.length), cut))
      : rise(sub(elapsed, sub(length, cut)), cut);
    const weight = max(sub(entered, left), 0);
    return { placed, on, weight, ...localised(placed, { on, elapsed, start, length }, context) };
  });

  lightSteps(played, clock, context);
  const all = mixed(played, less(0, fade));
  const shape = marking?.mixture(all, played.map(alone)) ?? all;
  return loops ? shape : litWhere(shape, less(clock, sub(total, cut)));
}

function localised(
  { shape, index }: Placed,
  place: Place,
  context: Context,
): Pick<Played, 'shape' | 'highlights'> {
  const highlights = context.enclose(signalsOf(shape), index);
  const imageOf = inSection([...signalsOf(shape), ...highlights.map(({ word }) => word)], place, context);
  const unfinished = less(place.elapsed, place.length);
  return {
    shape: mapSignals(shape, imageOf),
    highlights: highlights.map((each) => ({ ...each, word: select(unfinished, imageOf(each.word), -1) })),
  };
}

/**
 * Combines a signal from each of some sections. `resting` is what one gives while it is not playing, and must leave `combine` of
 * any other unchanged.
 */
function gathered(
  played: readonly Played[],
  signalOf: (section: Played, index: number) => Signal | undefined,
  combine: (p: Signal, q: Signal) => Signal,
  resting: number,
): Signal {
  const gather = (first: number, end: number, isWhole = false): Signal | undefined => {
    const { on, placed } = played[first]!;
    if (end - first === 1) {
      const own = signalOf(played[first]!, first);
      return own && during(on, own, resting);
    }
    const size = GROUP ** (Math.ceil(Math.log(end - first) / Math.log(GROUP) - LEAST) - 1);
    const parts: Signal[] = [];
    for (let from = first; from < end; from += size) {
      const part = gather(from, Math.min(from + size, end));
      if (part && valueOf(part) === undefined) parts.push(part);
    }
    if (parts.length <= 1) return parts[0];
    const last = played[end - 1]!.placed;
    const all = parts.reduce(combine);
    return isWhole || last.position !== placed.position
      ? all
      : during(within(placed.position, placed.from, last.to), all, resting);
  };
  return gather(0, played.length, true) ?? signal(resting);
}

/** A section's part in the mix. */
const alone = ({ on, weight, shape }: Played): Shape =>
  mapShape(shape, (place) => during(on, mul(weight, place)));

function mixed(played: readonly Played[], morphs: Signal): Shape {
  const weighed = (signals: readonly Signal[]): Signal =>
    gathered(played, ({ weight }, i) => mul(weight, signals[i]!), add, 0);
  const shapes = played.map(({ shape }) => shape);
  if (areNumbers(shapes)) return weighed(shapes);
  return blend(shapes, (signals, channel: Channel) => {
    if (channel === 'lit') {
      // In a cut the beam is dark. In a morph, a jump in either section is a jump in the blend.
      const litOf = ({ weight }: Played, i: number): Signal =>
        select(weight, mul(signals[i]!, max(morphs, equal(weight, 1))), 1);
      return gathered(played, litOf, mul, 1);
    }
    const isCommon = signals.every((each) => valueOf(each) === (valueOf(signals[0]!) ?? NaN));
    return isCommon && !isPlace(channel) ? signals[0]! : weighed(signals);
  });
}

/** A voice of a pattern is lit by whichever section is playing it. */
function lightSteps(played: readonly Played[], clock: Signal, context: Context): void {
  const voices = played.map(({ highlights }) => new Map(highlights.map((each) => [voiceOf(each), each])));
  for (const [voice, highlight] of new Map(voices.flatMap((each) => [...each]))) {
    const word = gathered(played, (_, i) => voices[i]!.get(voice)?.word, max, -1);
    context.highlight({ ...highlight, word, user: clock, inSections: true });
  }
}
