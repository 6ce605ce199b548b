import { spend } from './effort';
import { rebuild } from './fold';
import { dependencies, type Signal } from './signal';

/** All that the roots depend on, nearest first. Without recursion: a long sum is a deep graph. */
export function discover(roots: readonly Signal[]): Signal[] {
  const found = new Set(roots);
  for (const node of found) for (const input of dependencies(node)) found.add(input);
  spend(found.size / 4);
  return [...found];
}

/** All that the roots depend on, inputs first. */
export const reachable = (roots: readonly Signal[]): Signal[] =>
  discover(roots).sort((first, second) => first.id - second.id);

/** The sources, and those of `nodes` that depend on one. `nodes` has inputs first. */
export function dependents(nodes: readonly Signal[], sources: Iterable<Signal>): Set<Signal> {
  const found = new Set(sources);
  const loops = nodes.filter(({ kind }) => kind === 'feedback');
  const catches = (node: Signal): boolean =>
    !found.has(node) && dependencies(node).some((input) => found.has(input));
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
  const replaced = new Map<Signal, Signal>();
  const imageOf = (node: Signal): Signal => replaced.get(node) ?? node;
  for (const node of nodes) replaced.set(node, replace(node, node.inputs.map(imageOf)));
  for (const [node, image] of replaced) {
    if (node.kind === 'feedback' && image.kind === 'feedback') image.loop.source = imageOf(node.loop.source!);
  }
  return imageOf;
}

/** Puts signals in the place of placeholders, copying only what depends on one. */
export function substitute(
  roots: readonly Signal[],
  fillings: ReadonlyMap<Signal, Signal>,
): (node: Signal) => Signal {
  const nodes = reachable(roots);
  const affected = dependents(nodes, fillings.keys());
  return rewrite(
    nodes.filter((node) => affected.has(node)),
    (node, inputs) => fillings.get(node) ?? rebuild(node, inputs),
  );
}
