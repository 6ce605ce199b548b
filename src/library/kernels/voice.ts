import type { Shape } from '../../graph/point';
import type { Signal } from '../../graph/signal';
import { expectShape, WrongKind } from '../../graph/value';
import type { Parameter } from '../parameters';

/** What `midi` and `play` call for each of their voices. */
export const voiceFunction = (): Parameter<(freq: Signal, gate: Signal) => Shape> => ({
  kind: '(freq, gate) => shape',
  read(callee, span, subject) {
    if (callee.type !== 'function')
      throw new WrongKind(span, subject, 'a function, such as (f, g) => circle(f) * adsr(g)', callee);
    return (...values) =>
      expectShape(
        callee.call(
          values.map((value) => ({ value, span })),
          span,
        ),
        span,
        "This function's result",
      );
  },
});
