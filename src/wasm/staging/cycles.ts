import { NodeMap } from '../../graph/node-map';
import { dependencies, Pace, type Signal } from '../../graph/signal';

/** Nodes that each depend on all the others, in the order of their making; or one node that is on no cycle. */
export type Component = readonly Signal[];

export const byId = (p: Signal, q: Signal): number => p.id - q.id;

export const movingInputs = (node: Signal): Signal[] =>
  dependencies(node).filter(({ pace }) => pace === Pace.moving);

/** What a component reads from other components. */
export function inputsOf(component: Component): Signal[] {
  if (component.length === 1) return movingInputs(component[0]!).filter((input) => input !== component[0]);
  const members = new Set(component);
  return component.flatMap(movingInputs).filter((input) => !members.has(input));
}

/** The strongly connected components of the moving nodes, inputs first. This is Tarjan's algorithm, without recursion. */
export function findComponents(moving: readonly Signal[]): Signal[][] {
  const components: Signal[][] = [];
  /** The lowest place in `open` that each node is known to reach. It is infinite once the node has its component. */
  const reach = new NodeMap<number>();
  const open: Signal[] = [];
  const path: { node: Signal; place: number; inputs: Signal[] }[] = [];
  const enter = (node: Signal): void => {
    reach.set(node, open.length);
    path.push({ node, place: open.push(node) - 1, inputs: movingInputs(node) });
  };
  for (const root of moving) {
    if (!reach.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const { node, place, inputs } = top;
      const input = inputs.at(-1);
      if (input && !reach.has(input)) enter(input);
      else if (input) reach.set(node, Math.min(reach.get(node)!, reach.get(inputs.pop()!)!));
      else {
        path.pop();
        if (reach.get(node) !== place) continue;
        const component = open.splice(place).sort(byId);
        for (const member of component) reach.set(member, Infinity);
        components.push(component);
      }
    }
  }
  return components;
}
