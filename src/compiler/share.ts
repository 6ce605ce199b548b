import { rebuild } from '../graph/fold';
import { reachable, rewrite } from '../graph/rewrite';
import { type Clip, type Signal, staysApart, type Table } from '../graph/signal';

/** Makes equal nodes one. */
export function share(outputs: readonly Signal[]): Signal[] {
  const known = new Map<string, Signal>();
  const tables = new Map<string | Table, number>();
  const clips: (Clip | undefined)[] = [];
  const detailOf = (node: Signal): string | number | undefined => {
    switch (node.kind) {
      case 'constant':
        return node.value;
      case 'control':
        return node.index;
      case 'operation':
        return node.operation;
      case 'table':
      case 'blocked': {
        const contents = node.values instanceof Float32Array ? node.values : node.values.join();
        if (!tables.has(contents)) tables.set(contents, tables.size);
        return tables.get(contents);
      }
      case 'input': {
        const { clip, channel, loops, live } = node.feed;
        if (!clips.includes(clip)) clips.push(clip);
        return [clips.indexOf(clip), channel, loops, live].join();
      }
      case 'phase':
        return node.role;
      default:
        return undefined;
    }
  };
  const intern = (node: Signal): Signal => {
    if (staysApart(node)) return node;
    const ids = node.inputs.map((input) => input.id);
    if (node.kind === 'operation' && (node.operation === 'add' || node.operation === 'mul'))
      ids.sort((p, q) => p - q);
    const key = `${node.kind} ${detailOf(node) ?? ''} ${ids.join()}`;
    const first = known.get(key);
    if (!first) known.set(key, node);
    else if (node.kind === 'phase' || node.kind === 'delay') first.merged += node.merged;
    return first ?? node;
  };
  return outputs.map(rewrite(reachable(outputs), (node, inputs) => intern(rebuild(node, inputs))));
}
