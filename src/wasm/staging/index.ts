// A finer way to cut a patch into stages, for music: voices, patterns, filters and envelopes. It is loaded only for a
// patch that may have them. It changes no operation and no order of operations, so the samples are the same to the bit.
import { NodeMap, NodeSet } from '../../graph/node-map';
import { isOperation, type Signal } from '../../graph/signal';
import type { Choices, Staging } from '../plan';
import { findStages, type Stage } from '../stages';
import { byId, type Component, findComponents, inputsOf, movingInputs } from './cycles';
import { pairUp } from './pairs';
import { Skipping } from './skipping';
import { Stepwise } from './stepwise';

export const stageFinely: Staging = (moving, roots, choices) => {
  const { components, serial } = narrowGroups(moving, choices);
  const stepwise = new Stepwise(components, roots);
  const skipping = new Skipping(stepwise.ramps);

  const inOrder = earlySums(moving);
  const stagesOf = (members: readonly Component[]): Stage[] =>
    findStages(members.flat(), serial).flatMap((stage) =>
      stage.serial
        ? pairUp(
            [...new Set(stage.nodes.map((node) => serial.get(node)!))],
            choices.resolve,
            skipping.endingOf,
          )
        : { ...stage, nodes: stage.nodes.toSorted(inOrder) },
    );
  return (nodes) => {
    const wanted = new NodeSet(nodes);
    const { units, rest } = stepwise.divide(components.filter(([node]) => wanted.has(node!)));
    const skipped = units.flatMap((unit) => {
      const stages = stagesOf(unit.components).filter((stage) => stage.nodes.length > 0);
      return stages.length > 0 ? skipping.wrap(unit, stages, wanted) : [];
    });
    return [...skipped, ...stagesOf(rest)];
  };
};

/** The order of making, but with each sum just after its terms. A voice is then added in before the next takes the registers. */
function earlySums(moving: readonly Signal[]): (p: Signal, q: Signal) => number {
  const places = new NodeMap<number>();
  for (const node of moving) {
    const terms = isOperation(node, 'add') ? movingInputs(node) : [];
    places.set(node, terms.length > 0 ? Math.max(...terms.map((term) => places.get(term)!)) : node.id);
  }
  return (p, q) => places.get(p)! - places.get(q)! || byId(p, q);
}

/** Cuts each serial group down to its cycles. What only feeds a cycle or follows it can take four samples at a time. */
function narrowGroups(
  moving: readonly Signal[],
  choices: Choices,
): { components: Component[]; serial: NodeMap<Signal[]> } {
  const serial = new NodeMap<Signal[]>();
  const components = findComponents(moving).filter((component) => {
    const node = component[0]!;
    if (!choices.serial.has(node)) return true;
    // A phase and a delay round differently when they take four samples.
    if (component.length > 1 || !['operation', 'table', 'previous'].includes(node.kind)) {
      for (const member of component) serial.set(member, component);
      return true;
    }
    // What joins two values of a cycle stays with it, so that only one goes through a buffer.
    const [first, second] = inputsOf(component);
    const cycle = node.inputs.length === 2 && first !== second && second && serial.get(second);
    if (!cycle || serial.get(first!) !== cycle) return true;
    cycle.push(node);
    serial.set(node, cycle);
    return false;
  });
  return { components, serial };
}
