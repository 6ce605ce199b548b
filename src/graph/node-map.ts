// Maps and sets of the nodes of one build. They are arrays indexed by id, which is several times faster than hashing.
import type { Signal } from './signal';

/** The arrays are in pages of this many ids, so a small map in a large graph stays small. */
const PAGE_BITS = 8;
const PAGE = 1 << PAGE_BITS;
const EMPTY_PAGE = Array.from({ length: PAGE }, () => undefined);

export class NodeMap<Value> {
  private readonly pages: ((Value | undefined)[] | undefined)[] = [];

  get({ id }: Signal): Value | undefined {
    return this.pages[id >> PAGE_BITS]?.[id & (PAGE - 1)];
  }

  has(node: Signal): boolean {
    return this.get(node) !== undefined;
  }

  set({ id }: Signal, value: Value): void {
    (this.pages[id >> PAGE_BITS] ??= EMPTY_PAGE.slice())[id & (PAGE - 1)] = value;
  }

  /** In the order of the nodes' ids. */
  values(): Value[] {
    const values: Value[] = [];
    // Unlike `for`, `forEach` skips the pages that were never made.
    this.pages.forEach((page) => {
      for (const value of page!) if (value !== undefined) values.push(value);
    });
    return values;
  }
}

export class NodeSet extends NodeMap<Signal> {
  constructor(nodes: readonly Signal[] = []) {
    super();
    for (const node of nodes) this.add(node);
  }

  add(node: Signal): void {
    this.set(node, node);
  }
}
