import { placeholder } from '../graph/cycle';
import type { NodeSet } from '../graph/node-map';
import { discover, substitute } from '../graph/rewrite';
import { isOperation, signal, type Signal } from '../graph/signal';
import { hashOf } from './identity';

/** Far from any seed that a person would type. */
const FIRST = -1_000_000.5;

/**
 * The seeds of noises that are given none. They are numbered as they are met from the outputs, so that moving a line, or adding one
 * that is not used, changes no sample. In a patch with sections, that would let an edit to one change the noise in the next.
 * There they are numbered within the definition, or the section of a line, that they are written in.
 */
export class Seeds {
  /** Where each is written. */
  private readonly open = new Map<Signal, string>();
  private statement = '';
  private unclaimed: Signal[] = [];

  /** The seeds that follow are in the definition of this name, or with none in a line. */
  enter(name = ''): void {
    this.statement = name;
    this.unclaimed = [];
  }

  fresh(): Signal {
    const seed = placeholder();
    this.open.set(seed, this.statement);
    this.unclaimed.push(seed);
    return seed;
  }

  /** Puts those of this statement's seeds that are among some nodes in a section. */
  claim(nodes: NodeSet, section: number): void {
    for (const seed of this.unclaimed)
      if (nodes.has(seed)) this.open.set(seed, `${this.open.get(seed)!} ${section}`);
  }

  number(outputs: readonly Signal[]): Signal[] {
    if (this.open.size === 0) return [...outputs];
    const nodes = discover(outputs);
    const hasSections = nodes.some((node) => isOperation(node, 'within'));
    const counts = new Map<string, number>();
    const numberOf = (seed: Signal): Signal => {
      const place = hasSections ? this.open.get(seed)! : '';
      const count = counts.get(place) ?? 0;
      counts.set(place, count + 1);
      return signal(FIRST - count - (place ? hashOf(place) >>> 8 : 0));
    };
    const met = hasSections ? [...this.open.keys()] : nodes.filter((node) => this.open.has(node));
    return outputs.map(substitute(outputs, new Map(met.map((seed) => [seed, numberOf(seed)]))));
  }
}
