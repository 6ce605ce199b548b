// Each key is a phrase from a lesson's passage that has numbers. Its function works out those numbers, in order, from the engine's samples.
import type { Samples } from '../../src/engine/engine';
import {
  at,
  crests,
  cycles,
  DEGREES,
  hertz,
  highest,
  intercept,
  RATE,
  risings,
  rollsASecond,
  strength,
  touches,
} from './measurements';

/** Draws the passage's figure as each of its buttons sets it, or else as it opens. */
export type Draw = (seconds?: number, more?: Record<string, number>) => Samples[];
type Claim = (draw: Draw) => (number | number[])[];

const counts = ({ x, y }: Samples) => [touches(x, y).length, touches(y, x).length];
const arcsine = (figure: Samples) => DEGREES * Math.asin(intercept(figure) / highest(figure.y));
const radii = ({ x, y }: Samples) => x.map((value, i) => Math.hypot(value, y[i]));

/** The small figure in a row and a column of the table, about its own middle. */
function cell({ x, y }: Samples, row: number, column: number): Samples {
  const [middleX, middleY] = [0.4 * column - 0.8, 0.8 - 0.4 * row];
  const inside = (_, i: number) => Math.abs(x[i] - middleX) < 0.2 && Math.abs(y[i] - middleY) < 0.2;
  return {
    x: x.filter(inside).map((value) => value - middleX),
    y: y.filter(inside).map((value) => value - middleY),
    brightness: x,
  };
}

/** The least phase after which X is at the same places whenever Y rises through the middle. */
function phasePeriod(draw: Draw): number {
  const mark = (degrees: number) => {
    const [{ x, y }] = draw(0.1, { phase: (20 + degrees) / DEGREES });
    return risings(y)
      .slice(0, cycles({ x, y, brightness: x })[1])
      .map((place) => at(x, place) + 2 * (at(x, place + 1) > at(x, place) ? 1 : 0))
      .sort();
  };
  const first = mark(-20);
  return [...Array(72).keys()]
    .map((i) => 5 * i + 5)
    .find((turn) => mark(turn - 20).every((value, i) => Math.abs(value - first[i]) < 0.01));
}

const swings = ({ y }: Samples) => crests(y.subarray(0, RATE / 10));
const lastOverFirst = (figure: Samples) => (100 * swings(figure).at(-1)) / swings(figure)[0];
const outerShare = ({ x }: Samples) =>
  (100 * x.filter((value) => Math.abs(value) > 0.9 * highest(x.subarray(0, 2000))).length) / x.length;

export const CLAIMS: Record<string, Claim> = {
  'there and back': (draw) => draw().map(({ x }) => hertz(x)),

  'at the first setting it crosses': (draw) => draw().map((figure) => [highest(figure.y), intercept(figure)]),
  'it crosses at': (draw) =>
    draw().map((figure) => [
      intercept(figure),
      highest(figure.y),
      intercept(figure) / highest(figure.y),
      arcsine(figure),
    ]),
  'The intercept is': (draw) => draw().map((figure) => [intercept(figure), arcsine(figure)]),

  'goes across and back': (draw) => draw().map(cycles),
  'swings of X': (draw) => draw().map(cycles),
  'seen this figure before': (draw) => draw().map(cycles),

  'touches a side': (draw) => draw().map(counts),
  'As the phase nears': (draw) => {
    const phases = [...Array(19).keys()].map((i) => 5 * i);
    return phases.filter((degrees) => counts(draw(0.1, { phase: degrees / DEGREES })[0])[1] < 2);
  },
  'throughout. Yet': (draw) => draw().map((figure) => [...cycles(figure), ...counts(figure)]),
  'half a touch': (draw) =>
    draw().map(({ x, y }) =>
      [touches(x, y), touches(y, x)].map((places) =>
        places.reduce((sum, place) => sum + (Math.abs(place) > 0.79 ? 0.5 : 1), 0),
      ),
    ),

  'the rows are': (draw) => [0, 1, 2, 3, 4].map((row) => cycles(cell(draw(4)[0], row, 1))),
  'the columns start': (draw) =>
    [0, 1, 2, 3, 4].map((column) => {
      const { x, y } = cell(draw(4)[0], 0, column);
      const dot = (first, second) => first.reduce((sum, value, i) => sum + value * second[i], 0);
      return DEGREES * Math.acos(Math.max(-1, Math.min(1, dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y)))));
    }),
  '(set:row) |': (draw) => [cycles(draw()[0]), phasePeriod(draw)],

  'Y stays at': (draw) => draw().map(({ y }) => hertz(y)),
  '(set:freqX) |': (draw) => draw().map(cycles),

  'a whole roll takes': (draw) => draw(10).map((figure) => 1 / rollsASecond(figure, 1)),
  'the sound swells': (draw) =>
    draw(3).map(
      ({ x }) => (hertz(Float32Array.from(crests(x).filter((crest) => crest > 0)), 0.4) / RATE) * hertz(x),
    ),

  'the figure comes round': (draw) => {
    const [just, equal] = draw(7);
    return [hertz(just.x), hertz(equal.x), 1 / rollsASecond(equal, 2)];
  },
  'no fraction at all': (draw) => {
    const [four, two] = draw();
    return [cycles(four), hertz(two.x) / hertz(two.y)];
  },

  'The drawing lasts': (draw) => [swings(draw()[0]).length, ...draw().map(lastOverFirst)],

  'a star with': (draw) =>
    draw(1)
      .map((figure) => crests(radii(figure)).length / 110)
      .map(Math.round),
  'the fastest turns': (draw) => {
    const [heart] = draw(0.1);
    return [
      Math.max(
        ...[...Array(20).keys()].filter((k) => strength(heart, 110 * k) + strength(heart, -110 * k) > 1e-3),
      ),
    ];
  },

  'outermost tenth': (draw) => draw(0.1).map(outerShare),
  'times more slowly': (draw) =>
    draw().map(({ x, y }) => {
      const speed = (i: number) => Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
      return speed(100) / speed(300);
    }),
};
