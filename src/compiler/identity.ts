import { NodeMap } from '../graph/node-map';
import { sectionOf } from '../graph/sections';
import { dependencies, type Signal, staysApart, valueOf } from '../graph/signal';
import type { Span } from '../syntax/diagnostic';

export interface Built extends Span {
  readonly firstId: number;
}

/** Where a state comes from in the text. It tells apart those that are made alike, such as two spins at one rate. */
export interface StateOrigin {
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
  /** For a state in a section of `arrange`, a hash of when that starts. */
  readonly section: number | undefined;
  /** Only for the kinds that are never merged. */
  readonly source?: StateOrigin;
}

/** A step of FNV-1a, on whole words, with a shift so that high bits reach low ones. */
function stir(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x01000193);
  return mixed ^ (mixed >>> 15);
}

export function hashOf(text: string, start = 0x811c9dc5): number {
  let hash = start;
  for (let i = 0; i < text.length; i++) hash = stir(hash, text.charCodeAt(i));
  return hash;
}

function roleOf(node: Signal): string {
  if (node.kind === 'phase' || node.kind === 'delay') return node.role ?? node.kind;
  if (node.kind === 'operation') return node.operation;
  if (node.kind === 'feedback') return node.loop.purpose ?? node.kind;
  // A number that becomes a slider is still the same number.
  return node.kind === 'control' ? 'constant' : node.kind;
}

/** `nodes` has inputs first. `controls` holds the values that the text gives them. */
function identifyByGraph(nodes: readonly Signal[], controls: readonly number[]): (node: Signal) => Identity {
  const depths = new NodeMap<number>();
  for (const node of nodes.toReversed()) {
    const depth = (depths.get(node) ?? 0) + (node.kind === 'phase' ? 1 : 0);
    for (const input of node.inputs) depths.set(input, Math.min(depth, depths.get(input) ?? depth));
  }
  const [shapes, details] = [new NodeMap<number>(), new NodeMap<number>()];
  const hashes = new Map<string, number>();
  const hashOfRole = (role: string): number => hashes.get(role) ?? hashes.set(role, hashOf(role)).get(role)!;
  const stirIn = (start: number, inputs: readonly Signal[], of: NodeMap<number>): number => {
    let hash = start;
    for (const input of inputs) hash = stir(hash, of.get(input)!);
    return hash;
  };
  for (const node of nodes) {
    const hash = hashOfRole(roleOf(node));
    const literal = node.kind === 'control' ? controls[node.index] : valueOf(node);
    shapes.set(node, stirIn(hash, node.inputs, shapes));
    details.set(
      node,
      literal === undefined ? stirIn(hash, node.inputs, details) : hashOf(String(literal), hash),
    );
  }
  return (node) => {
    const role = roleOf(node);
    // Within its loop, feedback is a leaf. From outside it is known by the whole loop.
    const inputs = dependencies(node);
    const start = sectionOf(node)?.inputs[1];
    return {
      role,
      section: start && details.get(start),
      shape: stirIn(hashOfRole(role), inputs, shapes),
      detail: stirIn(hashOfRole(role), inputs, details),
      depth: depths.get(node) ?? 0,
      rooted: node.kind === 'feedback' && role !== node.kind,
      merged: node.merged,
    };
  };
}

/** As `identifyByGraph`, with the source of each state that has one. `textAt` gives the text of each of `built`. */
export function identify(
  nodes: readonly Signal[],
  controls: readonly number[],
  textAt: (span: Span) => string,
  built: readonly Built[],
): (node: Signal) => Identity {
  const byGraph = identifyByGraph(nodes, controls);
  const groups = new Map<string, { statement: number; members: Signal[] }>();
  let statement = 0;
  for (const node of nodes
    .filter(staysApart)
    .sort((first, second) => first.original.id - second.original.id)) {
    while ((built[statement + 1]?.firstId ?? Infinity) <= node.original.id) statement++;
    const { shape, section } = byGraph(node);
    const key = `${statement} ${shape} ${section ?? ''}`;
    if (!groups.has(key)) groups.set(key, { statement, members: [] });
    groups.get(key)!.members.push(node);
  }
  const hashes = new Map<number, Pick<StateOrigin, 'text' | 'form'>>();
  const sources = new Map<Signal, StateOrigin>();
  for (const { statement, members } of groups.values()) {
    if (!hashes.has(statement)) {
      const words = textAt(built[statement]!);
      hashes.set(statement, { text: hashOf(words), form: hashOf(words.replace(/[-\d.]+/g, '')) });
    }
    members.forEach((node, nth) =>
      sources.set(node, { ...hashes.get(statement)!, statement, nth, of: members.length }),
    );
  }
  return (node) => (sources.has(node) ? { ...byGraph(node), source: sources.get(node)! } : byGraph(node));
}
