import { signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { fixed, number, type Parameter } from '../parameters';

const FACTORS = [1, 2, 4, 8];
/** Seconds. */
const DEFAULT_JUMP = 1e-4;

const factor: Parameter<number> = {
  ...fixed(1),
  read(value, span, subject) {
    const given = fixed().read(value, span, subject);
    if (FACTORS.includes(given)) return given;
    throw new CompileError(span, `${subject} must be 1, 2, 4 or 8, but it is ${given}.`);
  },
};

export default {
  beam: builtin({
    summary:
      'Makes every jump of the beam an eased, blanked travel that lasts as long as jump, so that it does not buzz or ring. ' +
      'With oversample 2, 4 or 8, the patch runs at that multiple of the sample rate.',
    params: {
      jump: {
        ...number({ unit: 'seconds', min: 0 }),
        absent: { value: signal(DEFAULT_JUMP), shown: '0.1ms' },
      },
      oversample: factor,
    },
    example: 'beam(jump: 0.2ms)\ncircle() * 0.3 |> around(5)',
    build: ({ oversample }) => ({
      type: 'directive',
      name: 'beam',
      apply(draft) {
        draft.oversample = oversample;
      },
    }),
  }),
};
