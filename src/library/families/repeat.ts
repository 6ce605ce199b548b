import { atMost, floor, max, mul } from '../../graph/arithmetic';
import { marking } from '../../graph/marks';
import { mapShape } from '../../graph/point';
import { rangeOf } from '../../graph/ranges';
import { signal } from '../../graph/signal';
import { builtin } from '../builtin';
import { repeated } from '../kernels/copies';
import { litWhere } from '../kernels/jumps';
import { callback, number, shape } from '../parameters';

export default {
  repeat: builtin({
    summary: 'Draws n shapes in turn, for i from 0 to n - 1, at the cost of one.',
    params: { n: number({ min: 0 }), shape: callback('i => shape', shape()) },
    example: 'repeat(5, i => circle() * (i + 1) / 5)',
    build({ n, shape }, context) {
      const all = repeated(max(floor(n), 1), shape, context);
      const any = atMost(1, n);
      if (all.type === 'number') return mul(all, any);
      // With no copies, a solid hides nothing.
      const size = marking && rangeOf(n)[0] < 1 && marking.assuming(signal(1), any);
      return litWhere(size ? mapShape(all, (place) => mul(place, size)) : all, any);
    },
  }),
};
