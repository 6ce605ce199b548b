// When each SMIL animation runs (SMIL 3, "Timing and Synchronization"). One may begin or end another, so all are worked out together.
import { checkLimit } from '../../reader';
import { type Omissions, WAITING } from '../omissions';
import type { Element } from '../xml';
import { lastAtOrBefore, MAX_SECONDS, type Schedule, toMicroseconds } from './track';

/** Long enough to see the longest loop repeat. */
const HORIZON = 3 * MAX_SECONDS;
const MAX_EVENTS = 300_000;
/** The most runs of one animation in a loop that is recognised. */
const MAX_RUNS_A_LOOP = 32;

const CLOCK = /^([+-]?)\s*(?:(?:(\d+):)?(\d\d):)?(\d+(?:\.\d*)?|\.\d+)(h|min|s|ms)?$/;
const SECONDS_IN = new Map(Object.entries({ h: 3600, min: 60, s: 1, ms: 0.001 }));
const SYNC_BASE = /^(.+)\.(?:(begin|end)|repeat\((\d+)\))\s*([+-].*)?$/;
/** Characters in one time. */
const MAX_WRITTEN = 200;

/** In seconds. Nothing, for what is not a time. */
function clockOf(written = ''): number | undefined {
  if (written.trim() === 'indefinite') return Infinity;
  const [, sign, hours = 0, minutes = 0, amount, unit = 's'] = CLOCK.exec(written.trim()) ?? [];
  if (amount === undefined) return undefined;
  const seconds = 3600 * Number(hours) + 60 * Number(minutes) + Number(amount) * SECONDS_IN.get(unit)!;
  return toMicroseconds(sign === '-' ? -seconds : seconds);
}

const positive = (amount: number | undefined): number | undefined =>
  amount && amount > 0 ? amount : undefined;

export const listIn = (written: string): string[] =>
  written
    .split(';')
    .map((item) => item.trim())
    .filter(Boolean);

/** How far an animation has got. */
export interface Progress {
  /** When this run began, in seconds. A later one overrides an earlier. */
  readonly begun: number;
  readonly repeats: number;
  readonly share: number;
}

/** The runs of one animation. */
export class Timing {
  readonly begins: number[] = [];
  readonly ends: number[] = [];
  /** Of one repeat, and of all. */
  readonly duration: number;
  private readonly repeating: number;

  constructor(readonly element: Element) {
    const { dur, repeatCount, repeatDur } = element.attributes;
    this.duration = positive(clockOf(dur)) ?? Infinity;
    const count = positive(repeatCount?.trim() === 'indefinite' ? Infinity : Number(repeatCount));
    const most = positive(clockOf(repeatDur));
    this.repeating = Math.min(this.duration * (count ?? (most ? Infinity : 1)), most ?? Infinity);
  }

  /** When a run ends, if it is told to at `stop`. */
  endOf(begin: number, stop: number): number {
    const { min, max } = this.element.attributes;
    const [least, most] = [positive(clockOf(min)) ?? 0, positive(clockOf(max)) ?? Infinity];
    const length = Math.min(this.repeating, stop - begin);
    return toMicroseconds(begin + (least > most ? length : Math.min(Math.max(length, least), most)));
  }

  /** Nothing, while it has no effect. */
  at(time: number): Progress | undefined {
    const run = lastAtOrBefore(this.begins, time);
    if (run < 0) return undefined;
    const begun = this.begins[run]!;
    const end = Math.min(this.ends[run]!, toMicroseconds(begun + this.repeating));
    if (time >= end && this.element.attributes.fill !== 'freeze') return undefined;
    const turns = (Math.min(time, end) - begun) / this.duration;
    const repeats = time >= end ? Math.max(Math.ceil(turns - 1e-5) - 1, 0) : Math.floor(turns + 1e-9);
    return { begun, repeats, share: Math.min(Math.max(turns - repeats, 0), 1) };
  }

  /** Nothing, if it never begins. */
  schedule(): Schedule | undefined {
    const { begins, ends, duration } = this;
    const [last, end] = [begins.at(-1), ends.at(-1)!];
    if (last === undefined) return undefined;
    const repeats = end - last > duration;
    // Some write a large count in place of "indefinite".
    if (repeats && end > MAX_SECONDS && last < MAX_SECONDS)
      return { settles: Math.max(last, 0), period: duration };
    return this.loop() ?? (end < Infinity ? { settles: end } : { settles: Math.max(last, 0), sudden: true });
  }

  /** Runs that are still coming at the horizon, in a pattern that repeats. */
  private loop(): Schedule | undefined {
    const { begins } = this;
    for (let runs = 1; runs <= MAX_RUNS_A_LOOP && 2 * runs < begins.length; runs++) {
      let first = begins.length - 1 - runs;
      const period = begins.at(-1)! - begins[first]!;
      while (first > 0 && Math.abs(begins[first - 1 + runs]! - begins[first - 1]! - period) < 1e-5) first--;
      if (first < begins.length / 2 && begins[begins.length - runs]! + period > HORIZON)
        return { settles: Math.max(begins[first]!, 0), period: toMicroseconds(period) };
    }
    return undefined;
  }
}

/** One animation begins or ends at an offset from the beginning or the end of each run of another. */
interface Link {
  readonly follower: Timing;
  readonly does: 'begin' | 'end';
  readonly from: 'begin' | 'end';
  readonly offset: number;
}

interface Start {
  readonly timing: Timing;
  /** Whether what it follows has not moved since. */
  readonly stands: () => boolean;
}

class Scheduler {
  private readonly links = new Map<Timing, Link[]>();
  /** The times at which each is told to end, rising. One that may be told later has Infinity. */
  private readonly stops = new Map<Timing, number[]>();
  /** The soonest is last, and the times are negated so that they rise. */
  private readonly queue = { times: [] as number[], starts: [] as Start[] };
  private events = 0;

  constructor(
    timings: readonly Timing[],
    private readonly omissions: Omissions,
  ) {
    const ids = new Map(timings.toReversed().map((timing) => [timing.element.attributes.id, timing]));
    for (const timing of timings) {
      const { begin = '0', end = '' } = timing.element.attributes;
      for (const written of listIn(end)) this.read(timing, 'end', written, ids);
      for (const written of listIn(begin.trim() || '0')) this.read(timing, 'begin', written, ids);
    }
  }

  run(): void {
    for (const { times, starts } = this.queue; starts.length > 0;) {
      const [time, { timing, stands }] = [-times.pop()!, starts.pop()!];
      if (stands()) this.begin(timing, time, time <= HORIZON);
    }
  }

  private read(
    follower: Timing,
    does: Link['does'],
    written: string,
    ids: Map<string | undefined, Timing>,
  ): void {
    const short = written.slice(0, MAX_WRITTEN);
    const time = clockOf(short) ?? Infinity;
    if (time < Infinity || does === 'end') this.tell(follower, does, time, () => true);
    if (time < Infinity) return;
    const [, id = '', from = 'begin', repeats, offset = '0'] = SYNC_BASE.exec(short) ?? [];
    const [leader, seconds] = [ids.get(id.replaceAll('\\', '')), clockOf(offset)];
    if (!leader || seconds === undefined) {
      if (does === 'begin') this.omissions.note(WAITING, follower.element.line);
      return;
    }
    const later = repeats ? Number(repeats) * leader.duration : 0;
    if (!this.links.has(leader)) this.links.set(leader, []);
    this.links.get(leader)!.push({ follower, does, from: from as Link['from'], offset: seconds + later });
  }

  private tell(timing: Timing, does: Link['does'], time: number, stands: Start['stands']): void {
    const { times, starts } = this.queue;
    const list = does === 'begin' ? times : (this.stops.get(timing) ?? []);
    const key = does === 'begin' ? -time : time;
    const place = lastAtOrBefore(list, key) + 1;
    this.events += 1 + (list.length - place) / 1000;
    checkLimit(this.events, MAX_EVENTS, 'beginnings and ends of animations', timing.element.line);
    list.splice(place, 0, key);
    if (does === 'begin') starts.splice(place, 0, { timing, stands });
    else {
      this.stops.set(timing, list);
      const begun = timing.begins.at(-1) ?? Infinity;
      if (time > begun) this.cut(timing, timing.endOf(begun, time));
    }
  }

  /** A run past the horizon leads to no others, and counts only if it is the first. */
  private begin(timing: Timing, time: number, near: boolean): void {
    const { begins, ends, element } = timing;
    const [last, lastEnd] = [begins.at(-1), ends.at(-1)!];
    const { restart } = element.attributes;
    if (last !== undefined && (!near || time <= last || restart === 'never')) return;
    if (restart === 'whenNotActive' && time < lastEnd) return;
    const stops = this.stops.get(timing) ?? [Infinity];
    const stop = stops[lastAtOrBefore(stops, time) + 1];
    if (stop === undefined) return;
    const end = timing.endOf(time, stop);
    if (end <= 0) return;
    this.cut(timing, time);
    begins.push(time);
    ends.push(end);
    if (near) for (const edge of ['begin', 'end'] as const) this.announce(timing, edge);
  }

  /** Ends the latest run sooner. */
  private cut(timing: Timing, end: number): void {
    if (!(end < timing.ends.at(-1)!)) return;
    timing.ends[timing.ends.length - 1] = end;
    this.announce(timing, 'end');
  }

  private announce(leader: Timing, edge: Link['from']): void {
    const times = edge === 'begin' ? leader.begins : leader.ends;
    const [run, time] = [times.length - 1, times.at(-1)!];
    for (const { follower, does, from, offset } of this.links.get(leader) ?? []) {
      if (from === edge && time + offset < Infinity)
        this.tell(follower, does, toMicroseconds(time + offset), () => times[run] === time);
    }
  }
}

export function timingsOf(elements: readonly Element[], omissions: Omissions): Timing[] {
  const timings = elements.map((element) => new Timing(element));
  new Scheduler(timings, omissions).run();
  return timings;
}
