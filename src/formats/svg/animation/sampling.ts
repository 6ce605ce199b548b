// Chooses the times of the frames: at a steady rate, with more wherever the lines move fast, and only one while nothing changes.
import { boxOf, distance, type Wire } from '../../../library/drawing/wire';
import { counted } from '../../reader';
import { FormatError } from '../../text';
import type { Rect } from '../matrix';
import type { Frame } from './renderer';
import { toMicroseconds } from './track';

/** Frames a second: the usual rate, and the least that a large file is played at. */
const [RATE, LOWEST_RATE] = [50, 10];
/** How often the time between two frames may be halved. */
const HALVINGS = 5;
const MAX_FRAMES = 10_000;
/** In points, over all frames. */
const MAX_WORK = 5_000_000;
/** Shares of the size. A frame is shown on both sides of its time, so a line is out by at most half a step. */
const [STEP, UNMOVED] = [0.01, 0.0005];
/** The edges that are tried for each point, on average, before two frames are taken to differ. */
const MAX_SEARCH = 50;
/** The places between a frame's points that are looked at too, since a gap may open in a straight line. */
const MAX_BETWEEN = 1000;
/** Frames that are made first, to find what one costs. */
const TRIALS = 5;

interface Sample {
  readonly time: number;
  readonly wire: Wire;
}

function isNear({ points, edges }: Wire, edge: number, x: number, y: number, reach: number): boolean {
  const [from, to] = [3 * edges[2 * edge]!, 3 * edges[2 * edge + 1]!];
  const [p, q] = [x - points[from]!, y - points[from + 1]!];
  const [dx, dy] = [points[to]! - points[from]!, points[to + 1]! - points[from + 1]!];
  const share = Math.min(Math.max((p * dx + q * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return (p - share * dx) ** 2 + (q - share * dy) ** 2 <= reach * reach;
}

/** Whether all of a wire's lines are near those of the other. Each search spreads from where the last one ended. */
function follows({ points, edges }: Wire, other: Wire, reach: number): boolean {
  const count = other.edges.length / 2;
  let [found, triesLeft] = [0, MAX_SEARCH * (edges.length / 2 + count + MAX_BETWEEN)];
  const finds = (x: number, y: number): boolean => {
    for (let tried = 0; tried < count && triesLeft-- > 0; tried++) {
      const edge = (found + (tried % 2 ? (tried + 1) / 2 : count - tried / 2)) % count;
      if (!isNear(other, edge, x, y, reach)) continue;
      found = edge;
      return true;
    }
    return false;
  };
  let whole = 0;
  for (let i = 0; i < edges.length; i += 2) whole += distance(points, edges[i]!, edges[i + 1]!);
  const spacing = Math.max(reach / 2, whole / MAX_BETWEEN);
  for (let i = 0; i < edges.length; i += 2) {
    const [from, to] = [edges[i]!, edges[i + 1]!];
    const [x, y] = [points[3 * from]!, points[3 * from + 1]!];
    const [dx, dy] = [points[3 * to]! - x, points[3 * to + 1]! - y];
    const parts = Math.ceil(distance(points, from, to) / spacing) || 1;
    for (let part = from === edges[i - 1] ? 1 : 0; part <= parts; part++)
      if (!finds(x + (dx * part) / parts, y + (dy * part) / parts)) return false;
  }
  return true;
}

/** Whether two wires have the same points, each within `reach` of its twin. */
const matches = (first: Wire, second: Wire, reach: number): boolean =>
  first.points.length === second.points.length &&
  first.edges.length === second.edges.length &&
  first.points.every((value, i) => Math.abs(value - second.points[i]!) <= reach);

const sameColours = ({ colours: first }: Wire, { colours: second }: Wire): boolean =>
  first && second ? first.every((colour, i) => colour === second[i]) : first === second;

export function boundsOfAll(wires: readonly Wire[]): Rect {
  const boxes = wires.map(({ points, edges }) => boxOf(points, edges));
  const [left = 0, top = 0] = [0, 1].map((axis) => Math.min(...boxes.map(({ low }) => low[axis]!)));
  const [right = 0, bottom = 0] = [0, 1].map((axis) => Math.max(...boxes.map(({ high }) => high[axis]!)));
  return [left, top, right - left, bottom - top];
}

/** `length` is in seconds. `size` is that of the page, if the frames are fitted to it. */
export function sampled(
  frameAt: (time: number) => Frame,
  length: number,
  size?: number,
): { times: number[]; wires: Wire[]; rate: number } {
  let [made, work] = [0, 0];
  const refusal = (): FormatError =>
    new FormatError(
      `Its frames have more than ${counted(MAX_WORK)} points in all, which is the limit, even at ${LOWEST_RATE} a second. Shorten it, or simplify its shapes.`,
    );
  const sample = (time: number): Sample => {
    // At the very end, a loop has begun again.
    const frame = frameAt(toMicroseconds(Math.min(time, Math.max(length - 1e-5, 0))));
    [made, work] = [made + 1, work + frame.work];
    if (work > 1.5 * MAX_WORK) throw refusal();
    return { time, wire: frame.wire };
  };
  const affordable = (): number => Math.floor(Math.min(MAX_FRAMES - made, ((MAX_WORK - work) * made) / work));

  for (let i = 0; i < TRIALS; i++) sample((length * (i + 0.5)) / TRIALS);
  const rate = Math.min(RATE, Math.floor((affordable() - 2) / length));
  if (rate < LOWEST_RATE) throw refusal();
  let samples = Array.from({ length: Math.ceil(length * rate - 1e-6) + 1 }, (_, i) =>
    sample(Math.min(i / rate, length)),
  );

  const whole = size ?? Math.max(...boundsOfAll(samples.map(({ wire }) => wire)).slice(2), 0);
  const leaps = (from: Sample, to: Sample | undefined): boolean =>
    to !== undefined &&
    !(follows(from.wire, to.wire, STEP * whole) && follows(to.wire, from.wire, STEP * whole));
  let suspects = new Set(samples);
  for (let halving = 0; halving < HALVINGS; halving++) {
    const leaping = new Set(samples.filter((each, i) => suspects.has(each) && leaps(each, samples[i + 1])));
    if (leaping.size > affordable()) break;
    suspects = new Set(leaping);
    samples = samples.flatMap((each, i, all) => {
      if (!leaping.has(each)) return each;
      const middle = sample((each.time + all[i + 1]!.time) / 2);
      suspects.add(middle);
      return [each, middle];
    });
  }

  const [times, wires] = [[0], [samples[0]!.wire]];
  samples.forEach(({ time, wire }, i) => {
    if (i === 0 || (matches(wire, wires.at(-1)!, UNMOVED * whole) && sameColours(wire, wires.at(-1)!)))
      return;
    times.push((samples[i - 1]!.time + time) / 2);
    wires.push(wire);
  });
  return { times: [...times, length], wires, rate };
}
