// A section of `arrange` is marked in the graph by two operations. `within` is 1 while it plays. All that leaves the section, and
// all that enters one of its states, passes through a `during` on that condition. So its states rest at 0 until it begins, and
// the module need not run it while it is not playing.
import { discover } from './rewrite';
import { dependencies, isOperation, isOscillator, type Signal, valueOf } from './signal';

export const isState = (node: Signal): boolean =>
  ['phase', 'feedback', 'previous', 'delay'].includes(node.kind) && !isOscillator(node);

/** A `during` that takes one operation, and not three. Every state in a section waits on one. */
export const restsAtZero = (node: Signal): boolean =>
  isOperation(node, 'during') && Object.is(valueOf(node.inputs[2]!), 0);

export const positionOf = (section: Signal): Signal => section.inputs[0]!;

/** The `within` of the section that a node marks or is a state of. */
export function sectionOf(node: Signal): Signal | undefined {
  const mark = isState(node) ? dependencies(node)[0]! : node;
  const condition = isOperation(mark, 'during') ? mark.inputs[0]! : mark === node ? node : undefined;
  return condition && isOperation(condition, 'within') ? condition : undefined;
}

/** All that the roots depend on, but not what lies inside a section. */
export const outsideSections = (roots: readonly Signal[]): Signal[] =>
  discover(roots, undefined, (node) =>
    isOperation(node, 'during') ? [node.inputs[0]!] : dependencies(node),
  );
