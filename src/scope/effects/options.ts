// This is the only file of the effects that is loaded before an effect is used.
import { MULTIPLIER, number, oneOf, type Rule, SHARE } from '../rules';

export type Triple = readonly [number, number, number];

/** Effects on the picture. Each is fetched when it is first turned on, and moves on by the samples that are fed. */
export interface EffectOptions {
  /** How fiercely the edges of the trace burn: 0 or more, useful up to 1.5. Default 0. */
  fire?: number;
  /** How far the trace turns to water: 0 to 1. Default 0. */
  water?: number;
  /** How far the picture gives way to its edges, white on black: 0 to 1. Default 0. */
  edges?: number;
  /** How strongly the picture's lines slip sideways: 0 to 1. Default 0. */
  tear?: number;
  /** What is behind the beam. Default 'none'. */
  backdrop?: 'none' | 'voxels';
  /** Chooses the landscape. It is rounded down to a whole number. Default 0. */
  seed?: number;
  /** A model in the landscape's place. Each voxel is two words: x + 256 y + 65,536 z, and 0xRRGGBB. Default null. */
  voxels?: Uint32Array | null;
  /** Where the backdrop is seen from. A model lies within ±1, and a landscape under y = 0. Default [0, 0.2, 3]. */
  camera?: Triple;
  /** The direction in which the camera looks. Default [0, -0.2, -1]. */
  gaze?: Triple;
  /** The backdrop's light, as red, green and blue. With none it is not drawn. Default [0.1, 0.18, 0.4]. */
  sky?: Triple;
}

export type EffectSettings = Readonly<Required<EffectOptions>>;

export const EFFECT_DEFAULTS: EffectSettings = {
  fire: 0,
  water: 0,
  edges: 0,
  tear: 0,
  backdrop: 'none',
  seed: 0,
  voxels: null,
  camera: [0, 0.2, 3],
  gaze: [0, -0.2, -1],
  sky: [0.1, 0.18, 0.4],
};

const TRIPLE: Rule = {
  wanted: 'an array of three numbers',
  accepts: (value) => Array.isArray(value) && value.length === 3 && value.every(Number.isFinite),
};

export const EFFECT_RULES: Record<keyof EffectOptions, Rule> = {
  fire: MULTIPLIER,
  water: SHARE,
  edges: SHARE,
  tear: SHARE,
  backdrop: oneOf(['none', 'voxels']),
  seed: number('of any size', () => true),
  voxels: {
    wanted: 'a Uint32Array or null',
    accepts: (value) => value === null || ArrayBuffer.isView(value),
  },
  camera: TRIPLE,
  gaze: TRIPLE,
  sky: TRIPLE,
};

export const usesEffects = ({ fire, water, edges, tear, backdrop }: EffectSettings): boolean =>
  fire + water + edges + tear > 0 || backdrop !== 'none';
