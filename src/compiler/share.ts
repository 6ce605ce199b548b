import { rebuild } from '../graph/fold';
import { reachable, rewrite } from '../graph/rewrite';
import { operationOf, type Signal, type SignalOf, staysApart, type Table } from '../graph/signal';

/** Knuth's multiplier, and a mask that keeps a hash a small integer in V8. */
const [HASH, HASH_MASK] = [0x9e3779b1, 0x3fffffff];

function isSameOperation({ operation, inputs }: SignalOf<'operation'>, other: Signal): boolean {
  if (operationOf(other) !== operation) return false;
  const commutes = operation === 'add' || operation === 'mul';
  return (
    inputs.every((input, i) => input === other.inputs[i]) ||
    (commutes && inputs[0] === other.inputs[1] && inputs[1] === other.inputs[0])
  );
}

/** Makes equal nodes one. */
export function share(outputs: readonly Signal[]): Signal[] {
  const constants = new Map<number, Signal>();
  /** By a hash of their inputs. They are most of the nodes, and a key of text for each would be slow. */
  const operations = new Map<number, Signal[]>();
  const known = new Map<string, Signal>();
  const tables = new Map<string | Table, number>();
  const clips: unknown[] = [];
  const indexOf = (clip: unknown): number =>
    clips.includes(clip) ? clips.indexOf(clip) : clips.push(clip) - 1;
  const detailOf = (node: Signal): string | number | undefined => {
    switch (node.kind) {
      case 'control':
        return node.index;
      case 'table': {
        const contents = node.values instanceof Float32Array ? node.values : node.values.join();
        if (!tables.has(contents)) tables.set(contents, tables.size);
        return tables.get(contents);
      }
      case 'input': {
        const { clip, channel, loops, live } = node.feed;
        return [indexOf(clip), channel, loops, live].join();
      }
      case 'blocked':
      case 'stored':
        return indexOf(node.values);
      case 'outline':
        return `${indexOf(node.values)} ${node.index}`;
      case 'phase':
        return node.role;
      default:
        return undefined;
    }
  };
  const intern = (node: Signal): Signal => {
    if (node.kind === 'constant') return constants.get(node.value) ?? (constants.set(node.value, node), node);
    if (node.kind === 'operation') {
      const hash = node.inputs.reduce((sum, { id }) => (sum + Math.imul(id, id + HASH)) & HASH_MASK, 0);
      const similar = operations.get(hash);
      const equal = similar?.find((other) => isSameOperation(node, other));
      if (!similar) operations.set(hash, [node]);
      else if (!equal) similar.push(node);
      return equal ?? node;
    }
    if (staysApart(node)) return node;
    const key = `${node.kind} ${detailOf(node) ?? ''} ${node.inputs.map(({ id }) => id).join()}`;
    const first = known.get(key);
    if (!first) known.set(key, node);
    else if (node.kind === 'phase' || node.kind === 'delay') first.merged += node.merged;
    return first ?? node;
  };
  return outputs.map(rewrite(reachable(outputs), (node, inputs) => intern(rebuild(node, inputs))));
}
