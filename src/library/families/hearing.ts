import { builtin } from '../builtin';
import { shape } from '../parameters';

export default {
  hear: builtin({
    summary:
      'Plays a signal without drawing it. It stands on a line of its own, and takes no share of the cycle. ' +
      'A number goes to both speakers; of a point, X goes left and Y right.',
    params: { signal: shape() },
    example: 'star(freq: 110) * 0.6\nhear(sine(660) * (1 - beat % 1) ^ 4 * 0.3)',
    build: ({ signal }, { span }) => ({
      type: 'directive',
      name: 'hear',
      apply: (draft) => void draft.heard.push({ shape: signal, span }),
    }),
  }),
};
