import { abs, less, mul, sub } from '../../graph/arithmetic';
import type { Shape } from '../../graph/point';
import { make, type Operand, type Signal } from '../../graph/signal';

/** A sample ago. At first it is 0. */
export const previous = (signal: Signal): Signal => make({ kind: 'previous' }, [signal]);

/** 0 on the sample where a share of a turn or a cycle has gone round, either way, and 1 elsewhere. */
export const unwrapped = (share: Signal): Signal => less(abs(sub(share, previous(share))), 0.5);

/** 1 on the sample where a signal goes above 0. */
export function rising(signal: Signal): Signal {
  const on = less(0, signal);
  return less(previous(on), on);
}

/** Blanks the stroke to each sample at which `smooth` is 0. */
export const litWhere = <Kind extends Shape>(shape: Kind, smooth: Operand): Kind =>
  shape.type === 'number' ? shape : { ...shape, lit: mul(shape.lit, smooth) };
