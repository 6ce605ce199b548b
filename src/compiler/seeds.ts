import { placeholder } from '../graph/cycle';
import { BYPASS } from '../graph/marks';
import { discover, substitute } from '../graph/rewrite';
import { signal, type Signal } from '../graph/signal';

/** Far from any seed that a person would type. */
const FIRST = -1_000_000.5;

/**
 * The seeds of noises that are given none. They are numbered as they are met from the outputs, so
 * that moving a line, muting one, or adding one that is not used, changes no sample.
 */
export class Seeds {
  private readonly open = new Set<Signal>();

  fresh(): Signal {
    const seed = placeholder();
    this.open.add(seed);
    return seed;
  }

  number(outputs: readonly Signal[]): Signal[] {
    if (this.open.size === 0) return [...outputs];
    const all = discover(outputs);
    const plain = all.includes(BYPASS)
      ? outputs.map(substitute(outputs, new Map([[BYPASS, signal(1)]])))
      : [];
    const met = [...new Set([...discover(plain), ...all].filter((node) => this.open.has(node)))];
    return outputs.map(substitute(outputs, new Map(met.map((seed, i) => [seed, signal(FIRST - i)]))));
  }
}
