import {
  add,
  clamp,
  div,
  floor,
  less,
  max,
  min,
  mod,
  mul,
  select,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { pickSignal, search } from '../../graph/choice';
import { bars } from '../../graph/cycle';
import { DARK } from '../../graph/point';
import { signal, type Signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { crossfade, CURVES } from '../kernels/blending';
import { litWhere } from '../kernels/jumps';
import { listOf, number, oneOf, optional, type Parameter, shape } from '../parameters';

const lengths: Parameter<Signal | Signal[]> = {
  kind: 'number, or list of numbers',
  absent: { value: signal(4), shown: '4' },
  read: (value, span, subject) =>
    (value.type === 'list' ? listOf(number({ min: 0 })) : number({ min: 0 })).read(value, span, subject),
};

export default {
  scenes: builtin({
    summary:
      'Plays each shape of a list for so many bars, then begins again. It cuts from one to the next, or morphs over the last bars of each.',
    params: { list: listOf(shape()), bars: lengths, morph: number({ default: 0, unit: 'bars', min: 0 }) },
    example: 'scenes([circle(), star(), heart()], bars: [1, 2, 1], morph: 0.5)',
    build({ list, bars: given, morph }, { spanOf }) {
      if (list.length < 2) return list[0] ?? DARK;
      const spans = Array.isArray(given) ? given : list.map(() => given);
      if (spans.length !== list.length)
        throw new CompileError(
          spanOf('bars'),
          `There are ${list.length} scenes, but this has ${spans.length} lengths.`,
        );
      const starts = [signal(0)];
      for (const span of spans) starts.push(add(starts.at(-1)!, span));
      const [now, total] = [bars(), max(starts.at(-1)!, 1e-9)];
      // This avoids `mod`, whose known bounds would let later steps use 32-bit floats, and so switch a sample late or early.
      const into = sub(now, mul(total, floor(div(now, total))));
      const index = search(starts.slice(0, -1), into);
      const left = sub(pickSignal(starts.slice(1), index), into);
      const over = min(morph, pickSignal(spans, index));
      const morphs = less(0, morph);
      const amount = select(morphs, CURVES.both(clamp(sub(1, div(left, max(over, 1e-9))), 0, 1)), 0);
      return litWhere(crossfade(list, index, amount), select(morphs, 1, unchanged(index)));
    },
  }),
  morph: builtin({
    summary:
      'Eases through a list of shapes as key frames, and round to the first. at counts the frames, and without it there is one to a bar.',
    params: { frames: listOf(shape()), at: optional(number()) },
    example: 'morph([triangle(), star(), heart()], t)',
    build({ frames, at = bars() }) {
      if (frames.length < 2) return frames[0] ?? DARK;
      return crossfade(frames, mod(floor(at), frames.length), CURVES.both(sub(at, floor(at))));
    },
  }),
  ease: builtin({
    summary:
      'Shapes a movement from 0 to 1: slow at both ends, slow to set off, slow to arrive, or springing past. ' +
      'Beyond 1 it does so in each whole step.',
    params: { x: number(), curve: oneOf(['both', 'in', 'out', 'spring'], 'both') },
    example: 'square() * 0.6 |> rotate(ease(beat, "spring") * 45deg)',
    build: ({ x, curve }) => add(floor(x), CURVES[curve](sub(x, floor(x)))),
  }),
};
