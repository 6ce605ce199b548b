import noise from '../../../shaders/effects/simplex.glsl?raw';
import spreading from '../../../shaders/effects/water-spread.frag?raw';
import waves from '../../../shaders/effects/water-waves.frag?raw';
import water from '../../../shaders/effects/water.frag?raw';
import type { ScopeSettings } from '../options';
import type { Raster } from '../raster';
import type { Samples } from '../samples';
import type { Gpu, Surface, Target } from '../tube/gpu';
import { BeamMask } from './beam-mask';
import { type Effect, type Moment, PingPong, texelOf, tickOf, TICKS } from './effect';

const WAVES = [noise, waves].join('\n');
/** Cells between the taps that blur the mask. This sets how wide a line of water is. */
const STRIDE = 1.25;

export default class Water implements Effect {
  private readonly mask: BeamMask;
  private readonly spread: PingPong;
  private readonly state: PingPong;

  constructor(
    private readonly gpu: Gpu,
    raster: Raster,
  ) {
    const { width, height } = (this.mask = new BeamMask(gpu, raster));
    this.spread = new PingPong(gpu, width, height, false, 'filter');
    this.state = new PingPong(gpu, width, height, true, 'filter');
  }

  follow(path: Samples, settings: ScopeSettings): void {
    this.mask.follow(path, settings);
  }

  step(moment: Moment): void {
    const { mask, spread, state } = this;
    const texel = texelOf(state.now);
    mask.step(moment.settings);
    spread.update({
      fragment: spreading,
      uniforms: { source: mask, texel, stride: [STRIDE / mask.width, 0] },
    });
    spread.update({
      fragment: spreading,
      uniforms: { source: spread.now, texel, stride: [0, STRIDE / mask.height] },
    });
    state.update({
      fragment: WAVES,
      uniforms: {
        state: state.now,
        spread: spread.now,
        seconds: tickOf(moment) / TICKS,
        amount: moment.settings.water,
      },
    });
  }

  over(_: Moment, picture: Target, onto: Surface): void {
    const state = this.state.now;
    this.gpu.cover(onto, {
      fragment: water,
      uniforms: { picture, state, texel: texelOf(onto), cell: texelOf(state), shown: this.mask.shown },
    });
  }

  dispose(): void {
    for (const part of [this.mask, this.spread, this.state]) part.dispose();
  }
}
