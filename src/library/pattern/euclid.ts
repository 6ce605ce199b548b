import { spend } from '../../graph/counters';

/** 1 for each of `hits` steps, spread by Bjorklund's method, and then put later by `rotation` steps. */
export function euclid(hits: number, steps: number, rotation: number): number[] {
  spend(steps);
  const groups = (count: number, value: number): number[][] => Array.from({ length: count }, () => [value]);
  const struck = Math.min(hits, steps);
  let [front, back] = [groups(struck, 1), groups(steps - struck, 0)];
  while (Math.min(front.length, back.length) > 1) {
    const pairs = Math.min(front.length, back.length);
    const joined = front.slice(0, pairs).map((group, i) => [...group, ...back[i]!]);
    [front, back] = [joined, [...front.slice(pairs), ...back.slice(pairs)]];
  }
  const rhythm = [...front, ...back].flat();
  return rhythm.map((_, i) => rhythm.at((i - rotation) % steps)!);
}
