import { equal, sub } from '../../graph/arithmetic';
import { blend, isPlace, point, type Shape } from '../../graph/point';
import { make, signal, type Signal, valueOf } from '../../graph/signal';
import { WrongKind } from '../../graph/value';
import { builtin } from '../builtin';
import { callback, number, shape } from '../parameters';

const componentsOf = (value: Shape): Signal[] =>
  value.type === 'number' ? [value] : value.solid ? [value.x, value.y, value.z] : [value.x, value.y];

/**
 * `prev` is of the kind that the function gives, which is known only once it has been called. So it
 * is tried as a number, then as a flat point, then as a solid one.
 */
function closeLoop(step: (prev: Shape) => Shape, size = 1): Shape {
  const loops = Array.from({ length: size }, (): { source?: Signal } => ({}));
  const [x, y, z] = loops.map((loop) => make({ kind: 'feedback', loop }));
  let result: Shape;
  try {
    result = step(y ? point(x!, y, z) : x!);
  } catch (error) {
    if (size === 1 && error instanceof WrongKind && error.found.type === 'number') return closeLoop(step, 2);
    throw error;
  }
  const sources = componentsOf(result);
  if (sources.length > size) return closeLoop(step, sources.length);
  loops.forEach((loop, i) => (loop.source = sources[i] ?? (result.type === 'number' ? result : signal(0))));
  return result;
}

export default {
  feedback: builtin({
    summary: 'A value made from its own last sample, which starts at 0. For numbers or points.',
    params: { step: callback('prev => value', shape()) },
    example: 'feedback(prev => mix(prev, square(), 800 / samplerate))',
    build: ({ step }) => closeLoop(step),
  }),
  delay: builtin({
    summary: 'A signal as it was some time ago. With feedback, it echoes.',
    params: { signal: shape(), time: number({ unit: 'seconds', min: 0 }), feedback: number({ default: 0 }) },
    example: 'wave = sine(110) * 0.6 + sine(330) * 0.3\n(wave, delay(wave, 2ms))',
    build({ signal: input, time, feedback }, { spanOf }) {
      const late = (source: Signal, echo = signal(0)): Signal =>
        make({ kind: 'delay', span: spanOf('time') }, [source, time, echo]);
      if (input.type === 'number') return late(input, feedback);
      // Light travels with its place. A line starts empty, so it holds darkness, and 0 is lit.
      return blend([input], ([source], channel) => {
        if (isPlace(channel)) return late(source!, feedback);
        if (valueOf(source!) !== undefined) return source!;
        const darkness = late(sub(1, source!));
        return channel === 'lit' ? equal(darkness, 0) : sub(1, darkness);
      });
    },
  }),
};
