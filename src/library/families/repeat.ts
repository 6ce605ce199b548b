import { atMost, floor, max, mul } from '../../graph/arithmetic';
import { builtin } from '../builtin';
import { repeated } from '../kernels/copies';
import { callback, number, shape } from '../parameters';

export default {
  repeat: builtin({
    summary: 'Draws n shapes in turn, for i from 0 to n - 1, at the cost of one.',
    params: { n: number({ min: 0 }), shape: callback('i => shape', shape()) },
    example: 'repeat(5, i => circle() * (i + 1) / 5)',
    build({ n, shape }, context) {
      const all = repeated(max(floor(n), 1), shape, context);
      const any = atMost(1, n);
      return all.type === 'number' ? mul(all, any) : { ...all, lit: mul(all.lit, any) };
    },
  }),
};
