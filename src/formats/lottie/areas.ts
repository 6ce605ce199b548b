// What masks and mattes leave of the shapes that the player paints.
import { coverOf, type Covers, cutBy } from '../../library/drawing/regions';
import { pointsIn, type Polyline } from '../../library/drawing/wire';
import { checkLimit } from '../reader';

/** A part of the page. */
export interface Area {
  /** Its border lies along these. */
  readonly contours: readonly Polyline[];
  readonly covers: Covers;
  /** The edge of a composition cuts lines and adds none. A mask's edge is drawn where it crosses a fill. */
  readonly isFrame?: boolean;
}

/** One fill or one stroke. */
export interface Paint {
  readonly lines: readonly Polyline[];
  /** What it covers before it is clipped. For a stroke, only a matte asks. */
  readonly area: () => Area;
  readonly isFill: boolean;
  readonly colour: number;
  readonly clips: readonly Area[];
}

export interface Mask {
  readonly mode: string;
  readonly inverted: boolean;
}

/** Pairs of a point and a side that comes near it, in all frames. It is judged from each frame, so that a file is refused at once. */
const MAX_CLIPPING = 2e11;
/** A shorter file counts as this long. */
const LEAST_FRAMES = 100;

type Box = readonly [left: number, top: number, right: number, bottom: number];

function boxOf(lines: readonly Polyline[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2) {
      left = Math.min(left, line[i]!);
      right = Math.max(right, line[i]!);
      top = Math.min(top, line[i + 1]!);
      bottom = Math.max(bottom, line[i + 1]!);
    }
  }
  return [left, top, right, bottom];
}

export function areaIn(contours: readonly Polyline[], evenOdd = false): Area {
  const [[left, top, right, bottom], inside] = [boxOf(contours), coverOf({ contours, evenOdd })];
  return { contours, covers: (x, y) => x >= left && x <= right && y >= top && y <= bottom && inside(x, y) };
}

/** Roughly what a pen of some width covers: a band along each line, which goes `beyond` past its ends. */
export function bandAlong(lines: readonly Polyline[], half: number, beyond: number): Area {
  const bands = lines.map((line) => {
    const [there, back] = [[] as number[], [] as number[]];
    for (let i = 0, last = line.length - 2; i <= last; i += 2) {
      const [from, to] = [Math.max(i - 2, 0), Math.min(i + 2, last)];
      const angle = Math.atan2(line[to + 1]! - line[from + 1]!, line[to]! - line[from]!);
      const [cos, sin, past] = [
        Math.cos(angle),
        Math.sin(angle),
        i === 0 ? -beyond : i === last ? beyond : 0,
      ];
      const [x, y] = [line[i]! + past * cos, line[i + 1]! + past * sin];
      there.push(x - half * sin, y + half * cos);
      back.push(y - half * cos, x + half * sin);
    }
    return [...there, ...back.reverse(), ...there.slice(0, 2)];
  });
  return areaIn(bands);
}

/** Masks act in order, each on what those before it have left. A first one that takes away begins with everything. */
export function masked(contours: readonly Polyline[], masks: readonly Mask[]): Area {
  const areas = contours.map((contour) => areaIn([contour]));
  const covers = (x: number, y: number): boolean =>
    areas.reduce((covered, area, i) => {
      const { mode = 'a', inverted = false } = masks[i] ?? {};
      const inside = area.covers(x, y) !== inverted;
      if (mode === 's') return (i === 0 || covered) && !inside;
      if (mode === 'i' || mode === 'd') return (i === 0 || covered) && inside;
      return mode === 'f' ? covered !== inside : covered || inside;
    }, false);
  return { contours, covers };
}

const allOf = (areas: readonly Area[]): Area => ({
  contours: areas.flatMap(({ contours }) => contours),
  covers: (x, y) => areas.every(({ covers }) => covers(x, y)),
});

/** What some paints cover or, if `inverted`, what they leave. */
export function matteOf(paints: readonly Paint[], inverted: boolean): Area {
  const areas = paints.map(({ area, clips }) => allOf([area(), ...clips.filter(({ isFrame }) => !isFrame)]));
  return {
    contours: [...new Set(areas.flatMap(({ contours }) => contours))],
    covers: (x, y) => areas.some(({ covers }) => covers(x, y)) !== inverted,
  };
}

/** The runs of sides that come into a box. Only those can cross what is in it. */
function sidesIn(contours: readonly Polyline[], [left, top, right, bottom]: Box): Polyline[] {
  const runs: number[][] = [];
  for (const contour of contours) {
    let run: number[] | undefined;
    for (let i = 2; i < contour.length; i += 2) {
      const [x0, y0, x1, y1] = [contour[i - 2]!, contour[i - 1]!, contour[i]!, contour[i + 1]!];
      if (
        Math.max(x0, x1) < left ||
        Math.min(x0, x1) > right ||
        Math.max(y0, y1) < top ||
        Math.min(y0, y1) > bottom
      ) {
        run = undefined;
        continue;
      }
      if (!run) runs.push((run = [x0, y0]));
      run.push(x1, y1);
    }
  }
  return runs;
}

/** Works out the lines of one frame. */
export class Clipper {
  private steps = 0;

  constructor(private readonly frames: number) {}

  linesOf({ lines, area, isFill, clips }: Paint): readonly Polyline[] {
    const box = boxOf(lines);
    // A clip whose border does not come near leaves all of a paint, or none.
    const crossing = clips.filter(({ contours }) => sidesIn(contours, box).length > 0);
    const [x = 0, y = 0] = lines[0] ?? [];
    if (clips.some((clip) => !crossing.includes(clip) && !clip.covers(x, y))) return [];

    const edged = crossing.filter(({ isFrame }) => isFill && !isFrame);
    const cutting = crossing.filter((clip) => !edged.includes(clip));
    let kept = lines;
    if (edged.length > 0) {
      const visible = allOf([area(), ...edged]);
      kept = this.cut(sidesIn(visible.contours, box), visible, box, (left, right) => left !== right);
    }
    // A background that just fills its composition is no line.
    return cutting.length > 0 ? this.cut(kept, allOf(cutting), box, (left, right) => left && right) : kept;
  }

  private cut(
    lines: readonly Polyline[],
    { contours, covers }: Area,
    box: Box,
    keeps: (left: boolean, right: boolean) => boolean,
  ): Polyline[] {
    const near = sidesIn(contours, box);
    this.steps += pointsIn(lines) * pointsIn(near);
    checkLimit(
      this.steps * Math.max(this.frames, LEAST_FRAMES),
      MAX_CLIPPING,
      'steps of masking in all its frames',
    );
    return cutBy(lines, near, covers, keeps);
  }
}
