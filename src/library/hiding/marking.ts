// The marks that slots, travels and sections leave in a patch that names `hide`.
import { less, select } from '../../graph/arithmetic';
import { pickShape } from '../../graph/choice';
import { CURRENT } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import type { Marking } from '../../graph/marks';
import { asPoint, blend, isPlace } from '../../graph/point';
import { dependents, reachable, rewrite } from '../../graph/rewrite';
import { signal } from '../../graph/signal';
import { IN_HIDE } from '../outlines/choice';
import { vector } from './affine';
import { FAR_EYE, fillingsFor, seenFrom } from './eye';
import { mark } from './marks';

// A mark with no input that moves is folded away. With the position among them, that happens only where a shape is being measured.
export const MARKING: Marking = {
  slot: (index, count) => (index.kind === 'constant' ? index : mark({ role: 'slot' }, [index, count])),
  assuming: (actual, assumed) => mark({ role: 'assumption' }, [actual, signal(assumed), CURRENT.position]),
  mixture(actual, parts) {
    if (actual.type === 'number') return actual;
    const which = mark({ role: 'slot' }, [signal(-1), signal(parts.length), CURRENT.position]);
    const isActual = less(which, 0);
    const part = asPoint(pickShape(parts, which), actual.solid);
    return blend([actual, part], ([all, one], channel) =>
      isPlace(channel) ? select(isActual, all!, one!) : all!,
    );
  },
  seenFrom: (shape, eye, weight, context) =>
    seenFrom(shape, { place: vector((axis) => eye[axis]!), weight: signal(weight) }, context),
  finish(outputs) {
    const [nodes, fillings] = [reachable(outputs), fillingsFor(FAR_EYE).set(IN_HIDE, signal(0))];
    const marked = dependents(nodes, [...fillings.keys(), ...nodes.filter(({ kind }) => kind === 'mark')]);
    return outputs.map(
      rewrite(marked.values(), (node, inputs) =>
        node.kind === 'mark' ? inputs[node.index]! : (fillings.get(node) ?? rebuild(node, inputs)),
      ),
    );
  },
};
