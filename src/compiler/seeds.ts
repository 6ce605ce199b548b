import { placeholder } from '../graph/cycle';
import { BYPASS } from '../graph/marks';
import { NodeSet } from '../graph/node-map';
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

  /** Those that `first` reaches are numbered as if there were no other outputs. */
  number(outputs: readonly Signal[], first: readonly Signal[]): Signal[] {
    if (this.open.size === 0) return [...outputs];
    const seen = new NodeSet();
    // A line that is muted lies deeper, so the noises are met as if none were.
    const isMixed = discover(outputs).includes(BYPASS);
    const unmuted = (signals: readonly Signal[]): readonly Signal[] =>
      isMixed ? signals.map(substitute(signals, new Map([[BYPASS, signal(1)]]))) : signals;
    const parts = [unmuted(first), unmuted(outputs), outputs].map((signals) => discover(signals, seen));
    let hasSections = false;
    const counts = new Map<string, number>();
    const numberOf = (seed: Signal): Signal => {
      const place = hasSections ? this.open.get(seed)! : '';
      const count = counts.get(place) ?? 0;
      counts.set(place, count + 1);
      return signal(FIRST - count - (place ? hashOf(place) >>> 8 : 0));
    };
    const numbers = parts.flatMap((nodes) => {
      hasSections ||= nodes.some((node) => isOperation(node, 'within'));
      const seeds = nodes.filter((node) => this.open.has(node));
      if (hasSections) seeds.sort((p, q) => p.id - q.id);
      return seeds.map((seed) => [seed, numberOf(seed)] as const);
    });
    return outputs.map(substitute(outputs, new Map(numbers)));
  }
}
