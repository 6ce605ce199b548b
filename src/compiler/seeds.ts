import { placeholder } from '../graph/cycle';
import { NodeSet } from '../graph/node-map';
import { discover, substitute } from '../graph/rewrite';
import { signal, type Signal } from '../graph/signal';

/** Far from any seed that a person would type. */
const FIRST = -1_000_000.5;

/**
 * The seeds of noises that are given none. They are numbered as they are met from the outputs, so
 * that moving a line, or adding one that is not used, changes no sample.
 */
export class Seeds {
  private readonly open = new Set<Signal>();

  fresh(): Signal {
    const seed = placeholder();
    this.open.add(seed);
    return seed;
  }

  /** Those that `first` reaches are numbered as if there were no other outputs. */
  number(outputs: readonly Signal[], first: readonly Signal[]): Signal[] {
    if (this.open.size === 0) return [...outputs];
    const seen = new NodeSet();
    const met = [...discover(first, seen), ...discover(outputs, seen)].filter((node) => this.open.has(node));
    return outputs.map(substitute(outputs, new Map(met.map((seed, i) => [seed, signal(FIRST - i)]))));
  }
}
