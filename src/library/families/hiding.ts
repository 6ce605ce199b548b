import { not } from '../../graph/arithmetic';
import type { Draft } from '../../graph/value';
import { builtin } from '../builtin';
import { EYE, FAR_EYE, seenFrom } from '../hiding/eye';
import { MARKING } from '../hiding/marking';
import { placeOf, withPlaceMarked } from '../hiding/marks';
import { Solids } from '../hiding/scene';
import { hiddenIn } from '../hiding/sight';
import { vanish } from '../kernels/vanish';
import { lifted, withOutlines } from '../outlines/choice';
import * as parameter from '../parameters';

const FLAT = 'This is flat already, so nothing in it is hidden. Put hide before camera or perspective.';
const EMPTY =
  'Nothing here has a surface, so nothing is hidden. ' +
  'Solids, models, surfaces and extrusions do, but not knot, helix, tesseract or frames. ' +
  'For a model that moves, use glTF.';

function seenAlongZ(draft: Draft): void {
  draft.drawn = draft.drawn.map((line) =>
    line.shape.type === 'point' ? { ...line, shape: seenFrom(line.shape, FAR_EYE) } : line,
  );
}

export default {
  hide: builtin({
    summary:
      'Removes the lines that pass behind a solid, a model, a surface or an extrusion of the scene, their own far lines too. ' +
      'It comes before camera or perspective.',
    params: { scene: parameter.point() },
    example:
      'cube() * 0.4 & sphere(8) * 0.3 + (0.8, 0, 0) |> spin(0.1, axis: "y") |> hide |> camera(from: (0, 1, 2.2))',
    marking: MARKING,
    build({ scene: given }, context) {
      const scene = seenFrom(withOutlines(given), EYE, context);
      if (!scene.solid || new Solids().in(placeOf(scene)).length === 0) {
        context.warn(context.span, given.solid ? EMPTY : FLAT);
        return given;
      }
      context.revise(seenAlongZ);
      const visible = not(hiddenIn(lifted(scene), EYE, context));
      return vanish(withPlaceMarked(scene, { role: 'scene' }), visible, context);
    },
  }),
};
