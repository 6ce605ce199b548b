// Marks that let mixing be put on a signal without changing the samples of what it leaves alone.
import { make, type Signal } from './signal';

/**
 * `select(BYPASS, plain, silenced)` holds a signal both ways, so that noises can be numbered as if no line were
 * silenced. Whoever uses it puts 0 in its place, in a last pass.
 */
export const BYPASS = make({ kind: 'placeholder', min: 0, max: 1 });

/** `max(p, p)` reads a signal only for its level. What is done with the reading asks no precision of the signal. */
export const isReading = (node: Signal): boolean =>
  node.kind === 'operation' && node.operation === 'max' && node.inputs[0] === node.inputs[1];
