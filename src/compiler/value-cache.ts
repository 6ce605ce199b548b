// Keeps each statement's value from one build to the next.
//
// A statement is unchanged if its text is, and so is every definition that it names. Most such statements are skipped.
// One that tells the patch something (a slider, a warning, a file) or holds a place in the text (a string, a function, a
// delay) is evaluated again. It is given its old nodes back as it makes them, so the statements that use it are still skipped.
import { doTheSame } from '../graph/compare';
import { spend, stepsLeft, takeId } from '../graph/counters';
import { travels, type Travels } from '../graph/cycle';
import { marking, type Marking } from '../graph/marks';
import { type Signal, watchingNodes } from '../graph/signal';
import { signalsOf, type Value } from '../graph/value';
import type { Name, Statement } from '../syntax/tree';
import type { Services } from './calls';
import { type ResolvedText, textAt } from './names';

interface Entry {
  /** Its place in the order of building. */
  order: number;
  /** The definitions that it names, by `keyOf`. */
  readonly uses: readonly string[];
  readonly value: Value;
  /** All that it made, in order. */
  readonly nodes: readonly Signal[];
  readonly steps: number;
  readonly skippable: boolean;
  /** Adding or removing `beam` or `hide` changes what the same text builds. */
  readonly travels: Travels | undefined;
  readonly marking: Marking | undefined;
}

/** Tells a definition from those of the same name in other files. */
const keyOf = ({ name, file = '' }: Name): string => `${name} ${file}`;

/** One build's use of the cache. The evaluator must be given these `services`. */
export interface Reuse {
  readonly services: Services;
  /** The value that `work` would give. Statements come in the order of building. */
  evaluate(statement: Statement, work: () => Value): Value;
}

export class ValueCache {
  /** By the statement's file and text. Only those that the last build reached are here, so they all agree with one another. */
  private entries = new Map<string, Entry>();

  begin(resolved: ResolvedText, services: Services): Reuse {
    const last = this.entries;
    return new Round(resolved, services, last, (this.entries = new Map<string, Entry>()));
  }
}

class Round implements Reuse {
  readonly services: Services;
  /** The definitions that have come out exactly as in the last build. */
  private readonly unchanged = new Set<string>();
  private count = 0;
  /** What is reused must keep its order, since the order of ids decides how some graphs are built. */
  private lastOrder = -1;
  private usedServices = false;

  constructor(
    private readonly resolved: ResolvedText,
    services: Services,
    private readonly last: Map<string, Entry>,
    private readonly entries: Map<string, Entry>,
  ) {
    const watched = Object.entries(services).map(([name, service]) => [
      name,
      (...args: unknown[]): unknown => {
        this.usedServices = true;
        return (service as (...args: unknown[]) => unknown)(...args);
      },
    ]);
    this.services = Object.fromEntries(watched) as Services;
  }

  evaluate(statement: Statement, work: () => Value): Value {
    const { resolved } = this;
    const text = `${statement.file ?? ''}\0${textAt(resolved, statement)}`;
    const uses = resolved.uses.get(statement)!.map((use) => keyOf(resolved.bindings.get(use)!));
    let old = this.last.get(text);
    const hasSameInputs =
      uses.length === old?.uses.length &&
      travels === old.travels &&
      marking === old.marking &&
      uses.every((key, i) => key === old!.uses[i] && this.unchanged.has(key));
    if (old && hasSameInputs && old.order > this.lastOrder) this.lastOrder = old.order;
    else old = undefined;
    this.last.delete(text);

    const entry = old?.skippable ? skip(old) : { ...this.run(work, old), uses };
    entry.order = this.count++;
    this.entries.set(text, entry);
    // A function that is written out is known by its text and by the names in it.
    const isSame =
      old && (entry === old || statement.value.kind === 'function' || haveSameParts(entry.value, old.value));
    if (isSame && statement.kind === 'definition') this.unchanged.add(keyOf(statement.name));
    return entry.value;
  }

  /** Evaluates a statement. For as long as it makes what `old` made, it is given those nodes. */
  private run(work: () => Value, old: Entry | undefined): Omit<Entry, 'uses'> {
    const nodes: Signal[] = [];
    const sources = old?.nodes.map((node) => node.kind === 'feedback' && node.loop.source);
    const before = stepsLeft();
    let [matched, holdsPlaces] = [0, false];
    const watch = (made: Signal): Signal => {
      holdsPlaces ||= made.kind === 'delay' || made.kind === 'pending';
      const earlier = matched === nodes.length ? old?.nodes[matched] : undefined;
      const node =
        earlier && isRemade(earlier, made)
          ? Object.assign(earlier, made, { original: earlier.original })
          : made;
      if (node === earlier) matched++;
      nodes.push(node);
      return node;
    };
    this.usedServices = false;
    let isRepeat = false;
    try {
      const value = watchingNodes(watch, work);
      isRepeat =
        matched === nodes.length &&
        matched === old?.nodes.length &&
        nodes.every((node, i) => node.kind !== 'feedback' || node.loop.source === sources![i]);
      const skippable =
        !(this.usedServices as boolean) &&
        !holdsPlaces &&
        partsOf(value)?.every((part) => typeof part !== 'string') === true;
      return { order: 0, value, nodes, steps: before - stepsLeft(), skippable, travels, marking };
    } finally {
      // Something outside its text has changed, such as a file. Its old nodes may now mean something else, so nothing more is reused.
      if (old && !isRepeat) this.last.clear();
    }
  }
}

/** Does what evaluating the statement would do to the counters. */
function skip(entry: Entry): Entry {
  spend(entry.steps);
  for (const node of entry.nodes) node.id = takeId();
  return entry;
}

const isRemade = (earlier: Signal, made: Signal): boolean =>
  doTheSame(earlier, made) &&
  earlier.inputs.every((input, i) => input === made.inputs[i]) &&
  earlier.original === (made.original === made ? earlier : made.original);

/** Lists may hold one another many times over, so they are looked through only this far. */
const MAX_PARTS = 100_000;

/** All that tells a value from another, as a flat list. There is none for a value with a function, a directive or a pattern in it. */
function partsOf(whole: Value): unknown[] | undefined {
  const parts: unknown[] = [];
  const values = [whole];
  for (const value of values) {
    if (
      value.type === 'function' ||
      value.type === 'directive' ||
      value.type === 'pattern' ||
      values.length > MAX_PARTS
    )
      return undefined;
    if (value.type === 'number') parts.push(value);
    else if (value.type === 'string') parts.push(value.text);
    else if (value.type === 'point') parts.push(value.solid, value.coloured, ...signalsOf(value));
    else {
      parts.push(value.items.length);
      for (const item of value.items) values.push(item);
    }
  }
  return parts;
}

function haveSameParts(value: Value, other: Value): boolean {
  const [parts, others] = [partsOf(value), partsOf(other)];
  return !!parts && parts.length === others?.length && parts.every((part, i) => part === others[i]);
}
