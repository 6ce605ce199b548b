import type { Signal } from '../graph/signal';

/** How a node with state is known again after an edit. None of it depends on names, or on place in the text. */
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
export function identify(nodes: readonly Signal[], controls: readonly number[]): (node: Signal) => Identity {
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
    };
  };
  for (const node of nodes) identities.set(node, derive(node, node.inputs));
  // Within its loop, feedback is a leaf. From outside it is known by the whole loop.
  return (node) => (node.kind === 'feedback' ? derive(node, [node.loop.source!]) : identities.get(node)!);
}
