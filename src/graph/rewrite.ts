import { spend } from './counters';
import { rebuild } from './fold';
import { NodeMap, NodeSet } from './node-map';
import { dependencies, type Signal } from './signal';

/** All that the roots depend on, nearest first. They are also put in `seen`. Without recursion: a long sum is a deep graph. */
export function discover(roots: readonly Signal[], seen = new NodeSet(), inputsOf = dependencies): Signal[] {
  const found: Signal[] = [];
  const visit = (nodes: readonly Signal[]): void => {
    for (const node of nodes) {
      if (seen.has(node)) continue;
      seen.add(node);
      found.push(node);
    }
  };
  visit(roots);
  for (const node of found) visit(inputsOf(node));
  spend(found.length / 4);
  return found;
}

/** All that the roots depend on, inputs first. */
export function reachable(roots: readonly Signal[]): Signal[] {
  const seen = new NodeSet();
  discover(roots, seen);
  return seen.values();
}

/** The sources, and those of `nodes` that depend on one. `nodes` has inputs first. */
export function dependents(nodes: readonly Signal[], sources: readonly Signal[]): NodeSet {
  const found = new NodeSet(sources);
  const loops = nodes.filter(({ kind }) => kind === 'feedback');
  const isFound = (node: Signal): boolean => found.has(node);
  const catches = (node: Signal): boolean => !found.has(node) && dependencies(node).some(isFound);
  // Feedback comes before its source, so it may be caught only on a later pass.
  do {
    spend(nodes.length / 4);
    for (const node of nodes) if (catches(node)) found.add(node);
  } while (loops.some(catches));
  return found;
}

/** Maps each of `nodes`, inputs first, and closes the loops among the results. Other nodes map to themselves. */
export function rewrite(
  nodes: readonly Signal[],
  replace: (node: Signal, inputs: readonly Signal[]) => Signal,
): (node: Signal) => Signal {
  const replaced = new NodeMap<Signal>();
  const imageOf = (node: Signal): Signal => replaced.get(node) ?? node;
  for (const node of nodes) replaced.set(node, replace(node, node.inputs.map(imageOf)));
  for (const node of nodes) {
    if (node.kind !== 'feedback') continue;
    const image = imageOf(node);
    if (image.kind === 'feedback') image.loop.source = imageOf(node.loop.source!);
  }
  return imageOf;
}

/** Puts signals in the place of placeholders, copying only what depends on one. */
export function substitute(
  roots: readonly Signal[],
  fillings: ReadonlyMap<Signal, Signal>,
): (node: Signal) => Signal {
  const nodes = reachable(roots);
  const affected = dependents(nodes, [...fillings.keys()]);
  return rewrite(
    nodes.filter((node) => affected.has(node)),
    (node, inputs) => fillings.get(node) ?? rebuild(node, inputs),
  );
}
