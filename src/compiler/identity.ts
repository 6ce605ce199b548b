import { type Signal, staysApart } from '../graph/signal';
import type { Span } from '../syntax/diagnostic';

export interface Built extends Span {
  readonly firstId: number;
}

/** Where a state comes from in the text. It tells apart those that are made alike, such as two spins at one rate. */
export interface Source {
  /** Hashes of its statement: as it is, and with its numbers left out. */
  readonly text: number;
  readonly form: number;
  /** The statement's place in the order of building. */
  readonly statement: number;
  /** Its place among that statement's states of the same shape, and their number. */
  readonly nth: number;
  readonly of: number;
}

/** How a node with state is known again after an edit. */
export interface Identity {
  /** What it is: a role of a phase, or a kind of node. */
  readonly role: string;
  /** How it is made, whatever the numbers. Changing 440 to 441 keeps it. */
  readonly shape: number;
  /** How it is made, numbers and all. It tells apart those of one shape. */
  readonly detail: number;
  /** The fewest phases between it and an output: 0 for a carrier, and 1 for what modulates one. */
  readonly depth: number;
  /** Whether it must keep its depth: what smooths a frequency would be far too large for a shape. */
  readonly rooted: boolean;
  /** How many of the patch's calls it serves. An edit may part them again, and each then goes on from it. */
  readonly merged: number;
  /** Only for the kinds that are never merged. */
  readonly source?: Source;
}

/** A step of FNV-1a, on whole words, with a shift so that high bits reach low ones. */
function stir(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x01000193);
  return mixed ^ (mixed >>> 15);
}

function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = stir(hash, text.charCodeAt(i));
  return hash;
}

function roleOf(node: Signal): string {
  if (node.kind === 'phase') return node.role;
  if (node.kind === 'operation') return node.operation;
  if (node.kind === 'feedback') return node.loop.purpose ?? node.kind;
  // A number that becomes a slider is still the same number.
  return node.kind === 'control' ? 'constant' : node.kind;
}

/** `nodes` has inputs first. `controls` holds the values that the text gives them. */
function identifyByGraph(nodes: readonly Signal[], controls: readonly number[]): (node: Signal) => Identity {
  const depths = new Map<Signal, number>();
  for (const node of nodes.toReversed()) {
    const depth = (depths.get(node) ?? 0) + (node.kind === 'phase' ? 1 : 0);
    for (const input of node.inputs) depths.set(input, Math.min(depth, depths.get(input) ?? depth));
  }
  const identities = new Map<Signal, Identity>();
  const derive = (node: Signal, inputs: readonly Signal[]): Identity => {
    const role = roleOf(node);
    const literal =
      node.kind === 'constant' ? node.value : node.kind === 'control' ? controls[node.index]! : '';
    let [shape, detail] = [hashOf(role), hashOf(role + String(literal))];
    for (const input of inputs) {
      const identity = identities.get(input)!;
      [shape, detail] = [stir(shape, identity.shape), stir(detail, identity.detail)];
    }
    return {
      role,
      shape,
      detail,
      depth: depths.get(node) ?? 0,
      rooted: node.kind === 'feedback' && role !== node.kind,
      merged: node.merged,
    };
  };
  for (const node of nodes) identities.set(node, derive(node, node.inputs));
  // Within its loop, feedback is a leaf. From outside it is known by the whole loop.
  return (node) => (node.kind === 'feedback' ? derive(node, [node.loop.source!]) : identities.get(node)!);
}

/** As `identifyByGraph`, with the source of each state that has one. `built` has the statements of `text`. */
export function identify(
  nodes: readonly Signal[],
  controls: readonly number[],
  text: string,
  built: readonly Built[],
): (node: Signal) => Identity {
  const byGraph = identifyByGraph(nodes, controls);
  const groups = new Map<string, { statement: number; members: Signal[] }>();
  let statement = 0;
  for (const node of nodes.filter(staysApart).sort((first, second) => first.origin - second.origin)) {
    while ((built[statement + 1]?.firstId ?? Infinity) <= node.origin) statement++;
    const key = `${statement} ${byGraph(node).shape}`;
    if (!groups.has(key)) groups.set(key, { statement, members: [] });
    groups.get(key)!.members.push(node);
  }
  const hashes = new Map<number, Pick<Source, 'text' | 'form'>>();
  const sources = new Map<Signal, Source>();
  for (const { statement, members } of groups.values()) {
    if (!hashes.has(statement)) {
      const words = text.slice(built[statement]!.start, built[statement]!.end);
      hashes.set(statement, { text: hashOf(words), form: hashOf(words.replace(/[-\d.]+/g, '')) });
    }
    members.forEach((node, nth) =>
      sources.set(node, { ...hashes.get(statement)!, statement, nth, of: members.length }),
    );
  }
  return (node) => (sources.has(node) ? { ...byGraph(node), source: sources.get(node)! } : byGraph(node));
}
