import air from '../../../../shaders/effects/air.glsl?raw';
import flow from '../../../../shaders/effects/fire-flow.frag?raw';
import heat from '../../../../shaders/effects/fire-heat.frag?raw';
import fire from '../../../../shaders/effects/fire.frag?raw';
import noise from '../../../../shaders/effects/simplex.glsl?raw';
import type { ScopeSettings } from '../../options';
import type { Raster } from '../../raster';
import type { Samples } from '../../samples';
import type { Gpu, Target } from '../../tube/gpu';
import { BeamMask } from '../beam-mask';
import {
  type Effect,
  type Moment,
  PingPong,
  ResizableTarget,
  sizeWithin,
  texelOf,
  tickOf,
  TICKS,
} from '../effect';
import { Projection } from './projection';

const [FLOW, HEAT] = [flow, heat].map((pass) => [noise, air, pass].join('\n'));
/** Cells of heat along the side of a cell of air. */
const FINER = 3;
/** The resolution of the fire's light, in pixels along the shorter side. */
const SIDE = 576;
/** A larger amount of fire would only look white. */
const MOST_FIRE = 3;

export default class Fire implements Effect {
  private readonly mask: BeamMask;
  private readonly cells: readonly [number, number];
  private readonly velocity: PingPong;
  private readonly heat: PingPong;
  private readonly projection: Projection;
  private readonly light: ResizableTarget;

  constructor(
    private readonly gpu: Gpu,
    raster: Raster,
  ) {
    const { width, height } = (this.mask = new BeamMask(gpu, raster));
    const [columns, rows] = (this.cells = [width / FINER, height / FINER]);
    this.velocity = new PingPong(gpu, columns + 1, rows + 1, true, 'filter');
    this.heat = new PingPong(gpu, width, height, false, 'filter');
    this.projection = new Projection(gpu, columns, rows);
    this.light = new ResizableTarget(gpu, 'filter');
  }

  follow(path: Samples, settings: ScopeSettings): void {
    this.mask.follow(path, settings);
  }

  step(moment: Moment): void {
    const { mask, cells, velocity, heat } = this;
    const shared = { cells, seconds: tickOf(moment) / TICKS, interval: 1 / TICKS };
    const amount = Math.min(moment.settings.fire, MOST_FIRE);
    mask.step(moment.settings);
    velocity.update({ fragment: FLOW!, uniforms: { ...shared, velocity: velocity.now, heat: heat.now } });
    this.projection.apply(velocity);
    heat.update({
      fragment: HEAT!,
      uniforms: { ...shared, velocity: velocity.now, heat: heat.now, mask, texel: texelOf(heat.now), amount },
    });
  }

  behind({ raster }: Moment, under: Target | undefined): Target {
    const light = this.light.sized(
      ...sizeWithin(raster, Math.max(SIDE, under ? Math.min(under.width, under.height) : 0)),
    );
    this.gpu.cover(light, {
      fragment: fire,
      defines: { UNDER: under !== undefined },
      uniforms: {
        heat: this.heat.now,
        ...(under && { under }),
        texel: texelOf(light),
        shown: this.mask.shown,
      },
    });
    return light;
  }

  dispose(): void {
    for (const part of [this.mask, this.velocity, this.heat, this.projection, this.light]) part.dispose();
  }
}
