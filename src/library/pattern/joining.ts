// Patterns made of several: at once, in turn, by choice, and one shaped by another.
import { spend } from '../../graph/counters';
import type { Signal } from '../../graph/signal';
import { hashOfNumbers, pairedNumbers } from '../kernels/hash';
import {
  commonPeriod,
  type Condition,
  inCycles,
  madeOf,
  mapEvents,
  type Pattern,
  type PatternEvent,
  queryMoved,
  silence,
  SLACK,
} from './pattern';

/** An event's `layers` has this many bits. A pattern with more can be played, but not taken apart by layer. */
const LAYER_BITS = 30;

/** The bits of `layers` again for each bit of `outer`, `width` apart. */
function nestedLayers(outer: number, layers: number, width: number): number {
  let bits = 0;
  for (let i = 0; i * width < LAYER_BITS && outer >> i > 0; i++)
    if ((outer >> i) & 1) bits |= layers << (i * width);
  return bits;
}

/** Patterns that take one another's place. Those with fewer layers than the rest have theirs doubled. */
export function levelled(parts: readonly Pattern[]): Pattern[] {
  const most = parts.reduce((count, { layers }) => Math.max(count, layers), 1);
  const doubled = (part: Pattern): Pattern =>
    mapEvents(part, (event) => ({
      ...event,
      layers: nestedLayers(2 ** most - 1, event.layers, part.layers),
    }));
  return parts.map((part) => (part.layers === most || most > LAYER_BITS ? part : doubled(part)));
}

export function stack(parts: readonly Pattern[]): Pattern {
  if (parts.length <= 1) return parts[0] ?? silence();
  let layers = 0;
  const raised = parts.map((part) => {
    const below = layers;
    layers += part.layers;
    return below === 0 ? part : mapEvents(part, (event) => ({ ...event, layers: event.layers << below }));
  });
  return madeOf(raised, (...asked) => raised.flatMap((part) => part.query(...asked)), { layers });
}

/** One for each cycle. Each goes on from where it left off. */
export function cat(given: readonly Pattern[]): Pattern {
  if (given.length <= 1) return given[0] ?? silence();
  const parts = levelled(given);
  const made = inCycles(parts, (cycle, ...asked) => {
    const round = Math.floor(cycle / parts.length);
    return queryMoved(parts[cycle - round * parts.length]!, 1, cycle - round, ...asked);
  });
  return { ...made, period: made.period * parts.length };
}

/** Each has a share of the cycle by its weight, into which a whole cycle of its own is fitted. */
export function sequence(given: readonly Pattern[], weights: readonly number[]): Pattern {
  if (given.length === 1) return given[0]!;
  const parts = levelled(given);
  const total = weights.reduce((sum, weight) => sum + weight);
  let gone = 0;
  const edges = [0, ...weights.map((weight) => (gone += weight) / total)];
  return inCycles(parts, (cycle, from, to, { seed, branch }) => {
    spend(parts.length / 32);
    const events: PatternEvent[] = [];
    for (const [i, part] of parts.entries()) {
      const [begin, end] = [cycle + edges[i]!, cycle + edges[i + 1]!];
      const [first, last] = [Math.max(from, begin), Math.min(to, end)];
      if (last - first < SLACK) continue;
      const share = weights[i]! / total;
      const own = (time: number): number => Math.min(cycle + (time - begin) / share, cycle + 1);
      const outer = (time: number): number => begin + (time - cycle) * share;
      const chance = { seed, branch: pairedNumbers(branch, i + 1) };
      for (const event of part.query(own(first), last === end ? cycle + 1 : own(last), chance))
        events.push({
          ...event,
          begin: outer(event.begin),
          end: outer(event.end),
          from: outer(event.from),
          to: outer(event.to),
        });
    }
    return events;
  });
}

/** One of them by chance, in each cycle. */
export function anyOf(given: readonly Pattern[]): Pattern {
  const parts = levelled(given);
  return inCycles(
    parts,
    (cycle, from, to, { seed, branch }) => {
      const chosen = Math.floor(hashOfNumbers(seed, pairedNumbers(branch, cycle)) * parts.length);
      return parts[chosen]!.query(from, to, { seed, branch: pairedNumbers(branch, 1) });
    },
    { endless: true },
  );
}

/** Undefined if they cannot all hold. */
function allOf(first: readonly Condition[], second: readonly Condition[]): readonly Condition[] | undefined {
  if (first.length === 0 || second.length === 0) return first.length > 0 ? first : second;
  spend((first.length * second.length) / 8);
  const all = [...first];
  for (const condition of second) {
    const known = first.find(({ signal }) => signal === condition.signal);
    if (!known) all.push(condition);
    else if (known.value !== condition.value) return undefined;
  }
  return all;
}

export const onlyIf = (pattern: Pattern, condition: Condition): Pattern =>
  mapEvents(pattern, (event) => {
    const conditions = allOf(event.conditions, [condition]);
    return conditions && { ...event, conditions };
  });

/** The one that a signal gives the index of. That is known only while the patch plays, so it has the events of them all. */
export function chosenBy(signal: Signal, options: readonly Pattern[], retimes = false): Pattern {
  const parts = levelled(options).map((part, value) => onlyIf(part, { signal, value, retimes }));
  return madeOf(parts, (...asked) => parts.flatMap((part) => part.query(...asked)));
}

/** What is left of `event` where it meets an event of the pattern that shapes it. `width` is the layers of its own pattern. */
export function meeting(event: PatternEvent, other: PatternEvent, width: number): PatternEvent | undefined {
  const [from, to] = [Math.max(event.from, other.from), Math.min(event.to, other.to)];
  const conditions = to - from > SLACK && allOf(event.conditions, other.conditions);
  if (!conditions) return undefined;
  const lit = other.lit.length > 0 ? [...event.lit, ...other.lit] : event.lit;
  spend(lit.length / 16);
  return { ...event, from, to, conditions, lit, layers: nestedLayers(other.layers, event.layers, width) };
}

/** Each event of a pattern with each of `other` that it meets. The first keeps its timing. */
export function combined(
  pattern: Pattern,
  other: Pattern,
  join: (event: PatternEvent, met: PatternEvent) => PatternEvent | undefined,
): Pattern {
  return madeOf(
    [pattern, other],
    (from, to, chance) =>
      pattern.query(from, to, chance).flatMap((event) =>
        other.query(event.from, event.to, { ...chance, branch: 0 }).flatMap((met) => {
          const left = meeting(event, met, pattern.layers);
          return (left && join(left, met)) ?? [];
        }),
      ),
    { layers: pattern.layers * other.layers },
  );
}

/** Whether a step of a rhythm is a hit. */
export const isOn = ({ off, text, added }: PatternEvent): boolean =>
  added === 0 ? !off && Number(text) !== 0 : Number(text) + added !== 0;

export const mask = (pattern: Pattern, rhythm: Pattern): Pattern =>
  combined(pattern, rhythm, (event, step) => (isOn(step) ? event : undefined));

/** The values of a pattern, at the hits of a rhythm. */
export function struct(pattern: Pattern, rhythm: Pattern): Pattern {
  return madeOf(
    [pattern, rhythm],
    (from, to, chance) =>
      rhythm
        .query(from, to, chance)
        .filter(isOn)
        .flatMap((hit) =>
          pattern.query(hit.from, hit.to, chance).flatMap((event) => {
            const left = meeting(event, hit, pattern.layers);
            return left ? { ...left, begin: hit.begin, end: hit.end, key: hit.key } : [];
          }),
        ),
    { layers: pattern.layers * rhythm.layers },
  );
}

/** Cycles of a pattern of amounts that are looked through, to learn what it may make. */
const SURVEYED = 64;
/** Cycles. The patterns that a signal chooses among are not worth a longer period in common. */
const LONGEST_SHARED = 128;

/** At each event of `amounts`, what `make` gives for its number. */
export function varying(
  amounts: Pattern,
  numberOf: (event: PatternEvent) => number,
  make: (amount: number) => Pattern,
): Pattern {
  const made = new Map<number, Pattern>();
  const patternFor = (event: PatternEvent): Pattern => {
    const amount = numberOf(event);
    return made.get(amount) ?? made.set(amount, make(amount)).get(amount)!;
  };
  const surveyed = amounts.endless ? SURVEYED : Math.min(amounts.period, SURVEYED);
  const seen = amounts.query(0, surveyed, { seed: 0, branch: 0 });
  seen.forEach(patternFor);
  const parts = [...made.values()];
  const width = parts.reduce((most, { layers }) => Math.max(most, layers), 1);
  const result = madeOf(
    [amounts, ...parts],
    (from, to, chance) =>
      amounts.query(from, to, { ...chance, branch: 0 }).flatMap((amount) =>
        patternFor(amount)
          .query(amount.from, amount.to, chance)
          .flatMap((event) => meeting(event, amount, width) ?? []),
      ),
    { layers: width * amounts.layers },
  );
  const followsSignal = seen.some(({ conditions }) => conditions.some(({ retimes }) => retimes));
  return followsSignal && result.period > LONGEST_SHARED
    ? { ...result, period: commonPeriod(amounts.period, 1), endless: true }
    : result;
}

/** Fits a cycle of another pattern into each event. `like` repeats when all of those do, and has as many layers. */
export function squeezed(pattern: Pattern, like: Pattern, inside: (event: PatternEvent) => Pattern): Pattern {
  const fitted = (
    outer: PatternEvent,
    ...[from, to, chance]: Parameters<Pattern['query']>
  ): PatternEvent[] => {
    const length = outer.end - outer.begin;
    const shift = outer.begin - Math.floor(outer.begin + SLACK) * length;
    return queryMoved(inside(outer), length, shift, from, to, chance).flatMap((inner) => {
      const left = meeting(outer, inner, pattern.layers);
      const [begin, end] = [Math.max(outer.begin, inner.begin), Math.min(outer.end, inner.end)];
      const key = pairedNumbers(outer.key, inner.key);
      return left ? { ...left, begin, end, key, added: left.added + inner.added } : [];
    });
  };
  const made = madeOf(
    [pattern, like],
    (from, to, chance) =>
      pattern.query(from, to, chance).flatMap((outer) => fitted(outer, outer.from, outer.to, chance)),
    { layers: pattern.layers * like.layers },
  );
  return { ...made, period: commonPeriod(made.period, 1) };
}
