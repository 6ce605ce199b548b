// Each addition in float32 rounds by a share of the total so far, and in a sum of like terms the errors all lean one way.
import type { Patch } from '../compiler/builder';
import { operate, rebuild } from '../graph/fold';
import { NodeMap } from '../graph/node-map';
import { rewrite } from '../graph/rewrite';
import { Pace, type Signal } from '../graph/signal';
import { findSerialGroups } from './stages';

/** Terms that are added one after another. So many are off by 4e-6 of their total. */
export const LONGEST_RUN = 256;

/** An addition or a subtraction, as the latest of a chain of them. */
interface Link {
  readonly operation: 'add' | 'sub';
  readonly length: number;
  /** The operand that the chain comes through. The other is the term. */
  readonly side: number;
}

/** Those within feedback are left out: they are in float64, and a chaotic system must keep its order. */
function findChains(nodes: readonly Signal[]): NodeMap<Link> {
  const moving = nodes.filter(({ pace }) => pace === Pace.moving);
  const groups = findSerialGroups(moving);
  const links = new NodeMap<Link>();
  const lengthOf = (node: Signal): number => links.get(node)?.length ?? 1;
  for (const node of moving) {
    if (node.kind !== 'operation' || groups.has(node)) continue;
    const { operation, inputs } = node;
    if (operation !== 'add' && operation !== 'sub') continue;
    const side = operation === 'add' && lengthOf(inputs[1]!) > lengthOf(inputs[0]!) ? 1 : 0;
    links.set(node, { operation, side, length: lengthOf(inputs[side]!) + 1 });
  }
  return links;
}

/** Adds up a long sum in runs, and then the runs. It takes no more additions. `nodes` are all the patch's, inputs first. */
export function regroupSums(patch: Patch, nodes: readonly Signal[]): Patch {
  const links = findChains(nodes);
  if (!links.values().some(({ length }) => length > LONGEST_RUN)) return patch;

  const parts = new NodeMap<{ earlier: Signal; joint: Link['operation']; run: Signal }>();
  const imageOf = rewrite(nodes, (node, inputs) => {
    const link = links.get(node);
    if (!link || link.length <= LONGEST_RUN) return rebuild(node, inputs);
    const { operation, length, side } = link;
    const open = length % LONGEST_RUN === 1 ? undefined : parts.get(node.inputs[side]!);
    // A run that begins by taking away is taken away whole, so its signs are reversed.
    const { earlier, joint, run: begun } = open ?? { earlier: inputs[side]!, joint: operation, run: 0 };
    const run = operate(operation === joint ? 'add' : 'sub', begun, inputs[1 - side]!);
    parts.set(node, { earlier, joint, run });
    return operate(joint, earlier, run);
  });
  return { ...patch, beat: imageOf(patch.beat), outputs: patch.outputs.map(imageOf) };
}
