import { abs, div, max, mul, sub } from '../../graph/arithmetic';
import type { Travels } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import { rangeOf } from '../../graph/ranges';
import { dependents, reachable, rewrite } from '../../graph/rewrite';
import { isOperation, Pace, signal, type Signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { inEasedSlots, joinEased } from '../kernels/eased-slots';
import { lagging, remainder } from '../kernels/state';
import { eased, JUMP, jumpIn, OVERSAMPLE } from '../kernels/travel';
import { fixed, number, type Parameter } from '../parameters';

const FACTORS = [1, 2, 4, 8];
/** Seconds. */
const DEFAULT_JUMP = 1e-4;
/** Seconds. A new note changes the share that travels take, and with it the place on the figure, so the share follows this slowly. */
const FOLLOWING = 1e-3;
/** Of the eye's distance. What passes behind the eye reaches the centre within this depth. */
const RETREAT = 0.25;

const factor: Parameter<number> = {
  ...fixed(1),
  read(value, span, subject) {
    const given = fixed().read(value, span, subject);
    if (FACTORS.includes(given)) return given;
    throw new CompileError(span, `${subject} must be 1, 2, 4 or 8, but it is ${given}.`);
  },
};

function filled(outputs: readonly Signal[], jump: Signal, oversample: number): Signal[] {
  const nodes = reachable(outputs);
  const waiting = dependents(nodes, [JUMP, OVERSAMPLE]);
  const lags = new Map<Signal, Signal>();
  const followed = (rate: Signal): Signal => {
    const moving = isOperation(rate, 'abs') ? rate.inputs[0]! : rate;
    if (!lags.has(moving)) lags.set(moving, max(lagging('travel', rate, remainder(FOLLOWING)), 0));
    return lags.get(moving)!;
  };
  const fill = (node: Signal, inputs: readonly Signal[]): Signal => {
    if (node === JUMP) return jump;
    if (node === OVERSAMPLE) return signal(oversample);
    const moves = node.inputs[0] === JUMP && isOperation(node, 'mul') && inputs[1]!.pace === Pace.moving;
    return moves ? mul(jump, followed(inputs[1]!)) : rebuild(node, inputs);
  };
  return outputs.map(
    rewrite(
      nodes.filter((node) => waiting.has(node)),
      fill,
    ),
  );
}

const travels: Travels = {
  shareOf: (frequency) => jumpIn(abs(frequency)),
  inSlots: inEasedSlots,
  join: joinEased,
  behindEye(depth, edge) {
    // This divides by what may be near 0, which would put all the shape in 64 bits. Most never come near the eye.
    if (rangeOf(depth)[0] > rangeOf(edge)[1]) return signal(0);
    return div(sub(1, eased(sub(edge, depth), RETREAT)), max(edge, 1e-9));
  },
  finish(outputs, { jump = signal(0), oversample }, complete) {
    // Any jumps in the length of a jump are instant.
    const [seconds] = filled(complete([max(jump, 0)]), signal(0), oversample);
    return filled(outputs, seconds!, oversample);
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
    travels,
    build: ({ jump, oversample }) => ({
      type: 'directive',
      name: 'beam',
      apply(draft) {
        draft.jump = jump;
        draft.oversample = oversample;
      },
    }),
  }),
};
