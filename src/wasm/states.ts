import type { Identity } from '../compiler/identity';
import { isOscillator, type Signal } from '../graph/signal';
import type { Image } from './image';
import { CELL, LINE, OSCILLATOR, type State } from './layout';
import type { Values } from './values';

/** What the compiler has found out about the nodes that have state. */
export interface StateFacts {
  readonly identityOf: (node: Signal) => Identity;
  /** Seconds. */
  readonly delays: ReadonlyMap<Signal, number>;
}

/** Gives each node that has state its cells. */
export function allotStates(
  nodes: readonly Signal[],
  { identityOf, delays }: StateFacts,
  image: Image,
  values: Values,
): Map<Signal, State> {
  const states = new Map<Signal, State>();
  const cells = (count: number): number => image.reserve(count * CELL) / CELL;
  for (const node of nodes) {
    if (isOscillator(node)) {
      const frequencyCell = values.cellOf(node.inputs[0]!) / CELL;
      states.set(node, {
        kind: 'oscillator',
        cell: cells(OSCILLATOR.size),
        frequencyCell,
        ...identityOf(node),
      });
    } else if (node.kind === 'delay') {
      states.set(node, {
        kind: 'line',
        cell: cells(LINE.size),
        seconds: delays.get(node)!,
        ...identityOf(node),
      });
    } else if (node.kind === 'phase' || node.kind === 'feedback' || node.kind === 'previous') {
      states.set(node, { kind: 'number', cell: cells(1), ...identityOf(node) });
    }
  }
  return states;
}
