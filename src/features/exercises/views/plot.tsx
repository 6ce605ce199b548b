import type { VNode } from 'preact';
import { rasterOf } from '../../../scope/raster';
import { DIVISIONS } from '../problem';
import { arrowsOf, type FigurePath, litIn, type SampledFigure } from '../sampled-figure';

/** The distance from the middle to the edge in signal units, as on the screen. FLIP makes Y point up. */
const HALF = 0.5 / rasterOf(1, 1).pixelsPerUnit;
const VIEW = `${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}`;
const FLIP = 'scale(1 -1)';
/** The sizes of an arrowhead and of a tick, in signal units. */
const [BARB, TICK] = [0.055, 0.015];

const marks = (count: number): number[] => Array.from({ length: 2 * count + 1 }, (_, i) => i / count - 1);
const GRID = marks(DIVISIONS)
  .map((at) => `M${at} -1V1M-1 ${at}H1`)
  .join('');
const AXES = `M0 -1V1M-1 0H1${marks(5 * DIVISIONS)
  .map((at) => `M${at} ${-TICK}V${TICK}M${-TICK} ${at}H${TICK}`)
  .join('')}`;

function Arrowheads({ sampled }: { sampled: SampledFigure }): VNode {
  const heads = arrowsOf(sampled.measurement).map(({ x, y, rising }) => {
    const ahead = rising ? BARB : -BARB;
    return `M${x - BARB} ${y - ahead}L${x} ${y + 1.2 * ahead}L${x + BARB} ${y - ahead}Z`;
  });
  return <path class="plot-arrows" transform={FLIP} d={heads.join('')} />;
}

/** Arrows that show which way the dot goes round, to lay over a live figure. */
export function Arrows({ sampled }: { sampled: SampledFigure }): VNode {
  return (
    <svg class="arrows" viewBox={VIEW} aria-hidden="true">
      <Arrowheads sampled={sampled} />
    </svg>
  );
}

/** A figure on its graticule, for printing. */
export function Plot(props: { sampled: SampledFigure; directed: boolean; description: string }): VNode {
  const { sampled, directed, description } = props;
  return (
    <svg class="plot" viewBox={VIEW} role="img" aria-label={description}>
      <path class="plot-grid" d={GRID} />
      <path class="plot-axes" d={AXES} />
      <path class="plot-line" transform={FLIP} d={plotPath(sampled.picture)} />
      {directed && <Arrowheads sampled={sampled} />}
    </svg>
  );
}

function plotPath(path: FigurePath): string {
  const point = (i: number): string => `${path.x[i]!.toFixed(3)} ${path.y[i]!.toFixed(3)}`;
  return litIn(path)
    .map((i, n, lit) => `${lit[n - 1] === i - 1 ? '' : `M${point(i - 1)}`}L${point(i)}`)
    .join('');
}

/** A sentence, with X and Y in their colours. */
export function Axes({ children }: { children: string }): VNode {
  const parts = children.split(/\b([XY])\b/);
  return <>{parts.map((part, i) => (i % 2 ? <b class={`axis-${part.toLowerCase()}`}>{part}</b> : part))}</>;
}
