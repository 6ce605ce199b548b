import type { VNode } from 'preact';
import { rasterOf } from '../../../scope/raster';
import { arrowsOf } from '../arrows';
import { litIn, type Path } from '../ink';
import { DIVISIONS } from '../problem';
import type { Sight } from '../sight';

/** Signal units from the middle to the edge, as on the screen. Y is up inside the flip. */
const HALF = 0.5 / rasterOf(1, 1).pixelsPerUnit;
const VIEW = `${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}`;
const FLIP = 'scale(1 -1)';
/** Signal units. */
const [BARB, TICK] = [0.055, 0.015];

const marks = (count: number): number[] => Array.from({ length: 2 * count + 1 }, (_, i) => i / count - 1);
const GRID = marks(DIVISIONS)
  .map((at) => `M${at} -1V1M-1 ${at}H1`)
  .join('');
const AXES = `M0 -1V1M-1 0H1${marks(5 * DIVISIONS)
  .map((at) => `M${at} ${-TICK}V${TICK}M${-TICK} ${at}H${TICK}`)
  .join('')}`;

function Arrowheads({ sight }: { sight: Sight }): VNode {
  const heads = arrowsOf(sight.measurement).map(({ x, y, rising }) => {
    const ahead = rising ? BARB : -BARB;
    return `M${x - BARB} ${y - ahead}L${x} ${y + 1.2 * ahead}L${x + BARB} ${y - ahead}Z`;
  });
  return <path class="plot-arrows" transform={FLIP} d={heads.join('')} />;
}

/** The way that the dot goes round, to lay over a live figure. */
export function Arrows({ sight }: { sight: Sight }): VNode {
  return (
    <svg class="arrows" viewBox={VIEW} aria-hidden="true">
      <Arrowheads sight={sight} />
    </svg>
  );
}

/** A figure on its graticule, in ink. */
export function Plot(props: { sight: Sight; directed: boolean; description: string }): VNode {
  const { sight, directed, description } = props;
  return (
    <svg class="plot" viewBox={VIEW} role="img" aria-label={description}>
      <path class="plot-grid" d={GRID} />
      <path class="plot-axes" d={AXES} />
      <path class="plot-line" transform={FLIP} d={plotPath(sight.picture)} />
      {directed && <Arrowheads sight={sight} />}
    </svg>
  );
}

function plotPath(path: Path): string {
  const point = (i: number): string => `${path.x[i]!.toFixed(3)} ${path.y[i]!.toFixed(3)}`;
  return litIn(path)
    .map((i, n, lit) => `${lit[n - 1] === i - 1 ? '' : `M${point(i - 1)}`}L${point(i)}`)
    .join('');
}
