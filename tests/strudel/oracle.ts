// Strudel's events for a pattern, and ours, in one form. `npm ci --prefix tests/strudel` installs Strudel.
import * as core from '@strudel/core';
import { mini } from '@strudel/mini';
import { buildPatch } from '../../src/compiler';
import { withOwnCounters } from '../../src/graph/counters';
import { signal } from '../../src/graph/signal';
import { BUILTINS } from '../../src/library';
import { builtin } from '../../src/library/builtin';
import { listEvents, type Listing } from '../../src/library/pattern/listing';
import { pattern } from '../../src/library/pattern/parameters';

export { core, mini };

/** Times are in bars. */
export interface Hit {
  begin: number;
  length: number;
  value: number | string;
  velocity: number;
}

/** Strudel's `every` is silent in bars before 0, which `late` reaches. So it is asked about a later time at which all is the same. */
export function strudelHits(strudel, bars: number, from = 0): Hit[] {
  return Array.from({ length: bars }, (_, bar) => strudel.queryArc(from + bar, from + bar + 1))
    .flat()
    .filter((hap) => hap.hasOnset())
    .map(({ whole, value, duration }) => ({
      begin: whole.begin.sub(from).valueOf(),
      length: duration.valueOf(),
      value: [value.n ?? value].flat(9).join(':'),
      velocity: value.velocity ?? 1,
    }));
}

export function listingOf(expression: string): Listing {
  let listing: Listing;
  const probe = builtin({
    summary: '',
    example: '',
    params: { pattern: pattern() },
    build: (args, context) => ((listing = listEvents(args.pattern, context.span, context)), signal(0)),
  });
  withOwnCounters(() => buildPatch(`probe(${expression})`, new Map([...BUILTINS, ['probe', probe]]), []));
  return listing!;
}

/** The listing is played round and round, as its voices would play it. */
export function ourHits({ bars: period, events }: Listing, bars: number): Hit[] {
  return Array.from({ length: Math.ceil(bars / period) }, (_, round) =>
    events.map(({ begin, end, text, suffixes, added, velocity, legato }) => ({
      begin: begin + round * period,
      length: (end - begin) * Number(legato),
      value: [Number.isNaN(Number(text)) ? text : Number(text) + added, ...suffixes].join(':'),
      velocity: Number(velocity),
    })),
  )
    .flat()
    .filter(({ begin }) => begin < bars - 1e-9);
}

const rounded = (time: number) => Math.round(time * 1e6 + 0.0123) / 1e6 + 0;

export const written = (hits: Hit[]): string[] =>
  hits
    .map(
      ({ begin, length, value, velocity }) => `${rounded(begin)} +${rounded(length)} ${value} v${velocity}`,
    )
    .sort();
