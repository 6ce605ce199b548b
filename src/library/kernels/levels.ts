// Reading how loud a sound is, and turning it down. A gain of 1 changes no bit.
import { abs, add, atMost, clamp, div, lerp, less, max, min, mul, select, sub } from '../../graph/arithmetic';
import type { Shape } from '../../graph/point';
import { isOperation, type Operand, Pace, RATE, type Signal } from '../../graph/signal';
import { CURVES } from './blending';
import { eachAxis, remember, rememberAll } from './state';

/** A bound on every level. Without one, all that leads to a comparison would be worked out in 64 bits. */
const LOUDEST = 2 ** 60;
/** The share of a release for which the gain stays down, so that it does not follow each wave of a low note. */
const HELD = 0.25;
/** A peak this near the last starts the release again, since no two are sampled quite alike. */
const NEAR = 0.99;

/** The size of the louder channel, at each sample. */
export function levelOf(sound: Shape): Signal {
  const channels = sound.type === 'number' ? [sound] : [sound.x, sound.y];
  // See `isReading`.
  const sizes = channels.map((channel) => abs(max(channel, channel)));
  return min(sizes.reduce(max), LOUDEST);
}

/** A sine that is only multiplied may be rounded past ±1, unlike one that is an output. A choice prevents that. */
export const scaled = (channel: Signal, gain: Signal): Signal =>
  isOperation(channel, 'sin', 'cos') ? select(gain, mul(channel, gain), 0) : mul(channel, gain);

export const amplified = (sound: Shape, gain: Signal): Shape =>
  eachAxis(sound, (channel) => scaled(channel, gain));

/** The share of a time that one sample takes, which is all of it at most. */
export const stepOver = (seconds: Operand): Signal => div(1, max(mul(seconds, RATE), 1));

/** The compiler cannot find the bounds of a loop, and without them it would work out what a gain scales in 64 bits. */
export const withinUnit = (share: Signal): Signal => clamp(share, 0, 1);

/** Follows a target from 0 to 1 exactly, but takes at least the times given to go all the way. It starts at the target. */
export function slewed(purpose: string, target: Signal, rise: Operand, fall = rise): Signal {
  if (target.pace < Pace.steady) return target;
  // It is kept from 1 to 2, so that 0 can mean that it has not begun.
  const [aim, up, down] = [add(target, 1), stepOver(rise), stepOver(fall)];
  const kept = remember(purpose, (last) => select(last, clamp(aim, sub(last, down), add(last, up)), aim));
  return withinUnit(sub(kept, 1));
}

/** A gain that falls at once as low as is `needed`, and is exactly 1 again `release` after the last need. */
export function released(purpose: string, needed: Signal, release: Signal): Signal {
  const step = div(stepOver(release), 1 - HELD);
  const nearly = select(less(needed, 1), mul(needed, NEAR), 2);
  const gain = rememberAll(purpose, 2, ([lowest, lastLeft]) => {
    const left = max(sub(lastLeft!, step), 0);
    const rising = lerp(1, lowest!, CURVES.both(min(left, 1)));
    const [again, result] = [atMost(nearly, rising), min(rising, needed)];
    return { next: [select(again, result, lowest!), select(again, 1 / (1 - HELD), left)], result };
  });
  return withinUnit(gain);
}

/** 1 while a level is over a threshold, and for a time after. */
export function heldOver(purpose: string, level: Signal, threshold: Signal, seconds: number): Signal {
  const [over, step] = [less(threshold, level), stepOver(seconds)];
  const left = remember(purpose, (last) => max(over, sub(last, step)));
  return less(0, withinUnit(left));
}
