// Where the beam goes while its line is out of sight. A two-channel scope cannot blank it, and a beam that waits burns a dot. So it
// goes back along the stretch that it has just drawn and forward again, then does the same with the stretch before, and so on.
// All times here are in samples, unless they are said to be seconds.
import {
  abs,
  add,
  atMost,
  clamp,
  div,
  equal,
  floor,
  less,
  max,
  min,
  mod,
  mul,
  not,
  round,
  select,
  sub,
} from '../../graph/arithmetic';
import { make, type Operand, RATE, signal, type Signal } from '../../graph/signal';
import { previous } from './jumps';
import { remember, rememberAll } from './state';
import { between, eased } from './travel';

export interface Sight {
  /** The patch's brightness. */
  readonly light: Signal;
  /** Above 0 where the line is clipped or hidden. */
  readonly excess: Signal;
}

/** With `beam`: the seconds that a travel takes, and what will be seen when one that starts now arrives. */
export interface Travel {
  readonly jump: Signal;
  readonly ahead: Sight;
}

/** Seconds of drawing that are retraced. More would smear a figure that moves. */
const HISTORY = 0.02;
/** Seconds. With nothing in sight for longer than a slow cycle, the beam fades to the centre. */
const [PATIENCE, FADE] = [0.2, 0.05];
const LONGEST_LAG = PATIENCE + FADE + 2 * HISTORY;
/** Stands for 0 where that would mean "none", or be divided by. */
const INSTANT = 1e-6;

const samplesIn = (seconds: number): Signal => round(mul(RATE, seconds));
const both = (...conditions: Signal[]): Signal => conditions.reduce((all, next) => mul(all, next));

const ago = (input: Signal, lag: Signal): Signal =>
  make({ kind: 'delay', span: { start: 0, end: 0 } }, [
    input,
    clamp(div(lag, RATE), 0, LONGEST_LAG),
    signal(0),
  ]);

/** How long ago a signal passed through 0, if that was since the last sample. Otherwise half a sample. */
function sinceCrossing(level: Signal): Signal {
  const last = previous(level);
  const share = div(abs(level), max(abs(sub(level, last)), 1e-12));
  return select(less(mul(level, last), 0), clamp(share, 0, 1), 0.5);
}

/** 1 while the beam has no reason to be on its line. With a travel, it sets off in time to arrive as the line comes into sight. */
function awayFrom(place: readonly Signal[], { light, excess }: Sight, travel?: Travel): Signal {
  // A muted line rests at the centre, and must stay silent.
  const centred = both(...place.map(not));
  const idle = both(not(light), not(mul(centred, previous(centred))));
  if (!travel) return both(idle, less(0, excess));
  const { ahead, jump } = travel;
  const due = remember('line due', (last) => select(ahead.light, mul(jump, RATE), max(sub(last, 1), 0)));
  // A travel from a hidden line, or to one, is left out too.
  const hidden = less(0, max(excess, ahead.excess));
  return remember('line hidden', (last) => both(idle, not(due), max(hidden, last)));
}

/** A stretch of time for which the beam was on its line. */
interface Stretch {
  /** How long ago it ended. */
  readonly end: Signal;
  readonly length: Signal;
}

const either = (condition: Signal, yes: Stretch, no: Stretch): Stretch => ({
  end: select(condition, yes.end, no.end),
  length: select(condition, yes.length, no.length),
});

/** The latest stretch that has ended, and 1 on the sample after it did. The beam came or left `arrived` or `left` ago. */
function latestStretch(onLine: Signal, arrived: Operand, left: Operand): Stretch & { isNew: Signal } {
  return rememberAll('stretch', 3, ([sofar, lastEnd, lastLength]) => {
    const isNew = both(less(0, sofar!), not(onLine));
    const end = select(isNew, left, min(add(lastEnd!, 1), samplesIn(LONGEST_LAG)));
    const length = select(isNew, min(sub(add(sofar!, 1), left), samplesIn(HISTORY)), lastLength!);
    const longer = select(sofar!, min(add(sofar!, 1), samplesIn(HISTORY)), max(arrived, INSTANT));
    return { next: [mul(onLine, longer), end, length], result: { end, length, isNew } };
  });
}

/** How far back in its history the beam is, and when it last moved on to another stretch. It stays with each for `least` or more. */
function wander(
  latest: Stretch & { isNew: Signal },
  least: Operand,
): { lag: Signal; movesOn: Signal; since: Signal } {
  return rememberAll('retracing', 3, ([lastEnd, lastLength, lastSpent]) => {
    const current = { end: add(lastEnd!, 1), length: lastLength! };
    // As this stretch began, the latest was the one before it.
    const start = add(floor(add(current.end, current.length)), 1);
    const then = (time: Signal): Signal => mul(ago(div(time, RATE), start), RATE);
    const earlier = { end: add(start, then(latest.end)), length: then(latest.length) };
    const isRecent = both(less(0, earlier.length), less(sub(earlier.end, latest.end), samplesIn(HISTORY)));

    const over = sub(add(lastSpent!, 1), max(mul(current.length, 2), least));
    const movesOn = both(atMost(0, over), not(latest.isNew));
    const { end, length } = either(
      latest.isNew,
      latest,
      either(movesOn, either(isRecent, earlier, latest), current),
    );
    const spent = select(latest.isNew, latest.end, select(movesOn, min(over, 1), add(lastSpent!, 1)));
    const back = sub(length, abs(sub(length, mod(spent, max(mul(length, 2), INSTANT)))));
    return { next: [end, length, spent], result: { lag: add(end, back), movesOn, since: spent } };
  });
}

/** What is left of a travel, which `starts` began `since` ago. It is below 0 once the beam has arrived. */
const countdown = (purpose: string, starts: Signal, since: Signal, samples: Signal): Signal =>
  remember(purpose, (last) => select(starts, sub(samples, since), max(sub(last, 1), -1)));

/** Follows a target. From each sample where `starts` is 1, it goes there from where it was, by `amount`. */
function approaching(target: Signal, axis: number, starts: Signal, amount: Signal): Signal {
  return rememberAll(`approach ${axis}`, 2, ([last, lastFrom]) => {
    const from = select(starts, last!, lastFrom!);
    const result = select(equal(amount, 1), target, between(from, target, amount));
    return { next: [result, from], result };
  });
}

/** X and Y of a beam that keeps off what is out of sight, and a signal that is 0 on each stroke that is not on its line. */
export function retraced(
  place: readonly Signal[],
  now: Sight,
  travel?: Travel,
): { place: Signal[]; lit: Signal } {
  const away = awayFrom(place, now, travel);
  const wasAway = previous(away);
  const samples = travel ? mul(travel.jump, RATE) : signal(0);
  const returns = less(away, wasAway);
  const setOff = travel ? sinceCrossing(travel.ahead.excess) : signal(0.5);
  const returning = travel ? countdown('return', returns, setOff, samples) : signal(-0.5);
  const onLine = both(not(away), atMost(returning, 0));

  const latest = latestStretch(onLine, sub(0, returning), travel ? sinceCrossing(now.excess) : 0.5);
  const { lag, movesOn, since } = wander(latest, mul(samples, 2));
  const gain = mul(less(0, latest.length), sub(1, eased(sub(div(latest.end, RATE), PATIENCE), FADE)));
  // Without travels a line has jumps, and what lies between the samples of one was never drawn.
  const targets = place.map((axis) => select(away, mul(ago(axis, travel ? lag : round(lag)), gain), axis));
  const drawn = both(onLine, atMost(now.excess, 0));
  const lit = both(onLine, not(previous(not(drawn))));
  if (!travel) return { place: targets, lit };

  const turnsBack = both(less(wasAway, away), not(latest.isNew));
  const starts = max(returns, both(away, max(movesOn, turnsBack)));
  const left = countdown('detour', starts, select(returns, setOff, min(since, 1)), samples);
  const amount = select(less(0, left), eased(sub(samples, left), samples), 1);
  return { place: targets.map((target, axis) => approaching(target, axis, starts, amount)), lit };
}
