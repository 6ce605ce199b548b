import fragment from '../../../shaders/effects/edges.frag?raw';
import type { Gpu, Surface, Target } from '../tube/gpu';
import type { Effect, Moment } from './effect';

/** The operator's taps are one pixel apart for every this many pixels of the shorter side, so that the effect looks alike at any size. */
const PIXELS = 720;

export default class Edges implements Effect {
  constructor(private readonly gpu: Gpu) {}

  over({ settings }: Pick<Moment, 'settings'>, picture: Target, onto: Surface): void {
    const reach = Math.max(1, Math.round(Math.min(onto.width, onto.height) / PIXELS));
    this.gpu.cover(onto, { fragment, uniforms: { picture, reach, amount: settings.edges } });
  }
}
