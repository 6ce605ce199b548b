import type { Raster } from '../raster';
import { bulgeOf } from './curvature';
import type { Pass } from './gpu';
import type { TubeSettings } from './options';
import { tintOf } from './tints';

/** The light of unlit glass, and the share of the phosphor's colour in it. */
const GLASS = [0.0015, 0.0019, 0.002];
const POWDER = 0.0014;
/** The graticule's own light at an amount of 1: white, and of the phosphor's colour. */
const LAMP = { white: 0.005, tinted: 0.007 };
/** Keeps the graticule's light finite in float32. */
const BOLDEST = 1e6;

/** What the last pass needs for all that is not the beam: the glass, the graticule and the camera. */
export function glassOf(
  settings: TubeSettings,
  raster: Raster,
): Required<Pick<Pass, 'defines' | 'uniforms'>> {
  const { exposure, curvature, vignette, scanlines, reflection } = settings;
  const { width, height, pixelsPerUnit } = raster;
  const { beam } = tintOf(settings.phosphor);
  const graticule = Math.min(Number(settings.graticule), BOLDEST);
  // A bold grid is wider too, or a projector would lose it.
  const lineWidth = Math.max(1, pixelsPerUnit / 400) * Math.min(Math.max(0.7 + 0.2 * graticule, 1), 2);
  const turn = settings.hue % (2 * Math.PI);
  return {
    defines: {
      GRATICULE: graticule > 0,
      TURNED: turn !== 0,
      CURVED: curvature > 0,
      SCANLINES: scanlines > 0,
      REFLECTION: reflection > 0,
    },
    uniforms: {
      plain: beam,
      unlit: beam.map((channel, index) => GLASS[index]! + POWDER * channel),
      lamp: beam.map((channel) => graticule * (LAMP.white + LAMP.tinted * channel)),
      catching: Math.min(graticule, 1),
      lineReach: lineWidth / 2 + 0.5,
      middle: [width / 2, height / 2],
      pixelsPerUnit,
      shoulder: 2 / 2 ** exposure,
      turn: [Math.cos(turn), Math.sin(turn)],
      bulge: bulgeOf(curvature),
      vignette,
      scanlines,
      reflection,
    },
  };
}
