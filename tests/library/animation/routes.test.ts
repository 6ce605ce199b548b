// How far the beam's place at one phase moves from frame to frame. It should move no further than the drawing does.
import { describe, expect, test } from 'vitest';
import { FramePlanner } from '../../../src/library/animation/planner';
import { contoursOf, TRACED_TOLERANCE } from '../../../src/library/drawing/contours';
import { wireOf } from '../../../src/library/drawing/wire';
import { animationOf, engineOf, ring } from './rig';

const CYCLE = 960;
const TAU = 2 * Math.PI;

function seeded(seed: number) {
  return () => (seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

const pairs = (line: number[]) =>
  Array.from({ length: line.length / 2 }, (_, i) => line.slice(2 * i, 2 * i + 2));

/** The same drawing as another tool might write it: strokes in any order, either way, and loops from any corner. */
function scrambled(strokes: number[][], random: () => number) {
  return strokes
    .map((stroke) => {
      let places = pairs(stroke);
      if (String(places[0]) === String(places.at(-1))) {
        const first = Math.floor(random() * (places.length - 1));
        places = [...places.slice(first, -1), ...places.slice(0, first + 1)];
      }
      return { line: (random() < 0.5 ? places.reverse() : places).flat(), turn: random() };
    })
    .sort((p, q) => p.turn - q.turn)
    .map(({ line }) => line);
}

/** One cycle of each frame. */
function cyclesOf(animation, text = 'freq = 50\nframes("a")') {
  const count = animation.times.length - 1;
  const engine = engineOf(text, animation);
  return Array.from({ length: count }, () => engine.render(CYCLE));
}

const aloneCyclesOf = (animation) =>
  animation.times
    .slice(1)
    .map((_, i) => cyclesOf({ ...animation, times: [0, 1], frame: () => animation.frame(i) })[0]);

const mean = (values: ArrayLike<number>) =>
  Array.from(values).reduce((sum, each) => sum + each) / values.length;

/** From each cycle to the next, and from the last to the first. */
const eachStep = (cycles, measure) =>
  cycles.map((cycle, i) => measure(cycle, cycles[(i + 1) % cycles.length]));

const beamMoves = (cycles): number[] =>
  eachStep(cycles, (p, q) => mean(p.x.map((_, i) => Math.hypot(p.x[i] - q.x[i], p.y[i] - q.y[i]))));

function framesOf(count: number, draw: (turn: number) => number[][]) {
  const random = seeded(7);
  return animationOf(Array.from({ length: count }, (_, i) => scrambled(draw(i / count), random)));
}

const turned = (line: number[], angle: number) =>
  pairs(line).flatMap(([x, y]) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
  ]);

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [1, 2, 4].map((bit) => (i & bit ? 0.45 : -0.45)));
const SIDES = CORNERS.flatMap((_, i) => [1, 2, 4].filter((bit) => !(i & bit)).map((bit) => [i, i | bit]));

/** Each has its frames, the furthest that any point of the drawing moves in one of them, and the drawing. */
const SCENES: [string, number, number, (turn: number) => number[][]][] = [
  [
    'a ball that moves further than its own width in a frame',
    12,
    (0.8 * TAU) / 12,
    (turn) => [
      ring(0.8 * Math.cos(TAU * turn), 0.8 * Math.sin(TAU * turn), 0.1),
      [-0.3, 0, 0.3, 0],
      ring(0, 0.3, 0.2, 3),
    ],
  ],
  [
    'a wheel of loose spokes and rings',
    60,
    (0.9 * TAU) / 60,
    (turn) =>
      [0, 1, 2, 3, 4].flatMap((i) =>
        [[0.2, 0, 0.4 + 0.04 * i, 0], ring(0.75, 0, 0.05 + 0.02 * i)].map((line) =>
          turned(line, TAU * (turn + i / 5)),
        ),
      ),
  ],
  [
    'a cube whose edges come one by one, as Line Art gives them',
    60,
    (0.64 * TAU) / 60,
    (turn) => {
      const angle = 0.6 + 0.5 * Math.sin(TAU * turn);
      const seen = CORNERS.map(([x, y, z]) => {
        const [across, deep] = turned([x, z], angle);
        return [across, 0.9 * y + 0.4 * deep];
      });
      return SIDES.map(([from, to]) => [...seen[from], ...seen[to]]);
    },
  ],
];

describe('strokes that come in any order', () => {
  test.each(SCENES)('%s', (_, count, moved, draw) => {
    const animation = framesOf(count, draw);
    expect(Math.max(...beamMoves(cyclesOf(animation)))).toBeLessThan(moved);
    expect(Math.max(...beamMoves(aloneCyclesOf(animation)))).toBeGreaterThan(moved);
  });

  test.each([0, 1, 2])('scene %i, held still, gives the same cycle in every frame', (scene) => {
    const moves = beamMoves(cyclesOf(framesOf(10, () => SCENES[scene][3](0.1))));
    expect(Math.max(...moves)).toBeLessThan(1e-3);
  });

  test('forty alike dashes that all move by more than the gap between them keep their turns', () => {
    const animation = framesOf(16, (turn) =>
      Array.from({ length: 40 }, (_, i) => {
        const x = 0.1 * (i % 8) - 0.4 + 0.4 * Math.cos(TAU * turn);
        const y = 0.1 * (i >> 3) + 0.4 * Math.sin(TAU * turn);
        return [x, y, x + 0.05, y + 0.02];
      }),
    );
    for (const move of beamMoves(cyclesOf(animation))) expect(move).toBeCloseTo(0.8 * Math.sin(TAU / 32), 3);
  });

  test('a pitch that simplifies the wheel keeps its order too', () => {
    const [, count, moved, draw] = SCENES[1];
    const moves = beamMoves(cyclesOf(framesOf(count, draw), 'freq = 400\nframes("a")'));
    expect(Math.max(...moves)).toBeLessThan(moved);
  });
});

/** For each of some places, the phase at which the beam is nearest to it. */
const phasesAt = ({ x, y }, places: number[][]) =>
  places.map(([across, up]) => {
    const gaps = x.map((_, i) => Math.hypot(x[i] - across, y[i] - up));
    return gaps.indexOf(Math.min(...gaps)) / CYCLE;
  });

/** The furthest that the phase of any of some fixed places moves in a frame. */
const phaseMoves = (cycles, places: number[][]) =>
  Math.max(
    ...eachStep(cycles, (p, q) => {
      const after = phasesAt(q, places);
      return Math.max(...phasesAt(p, places).map((phase, i) => Math.abs(phase - after[i])));
    }),
  );

describe('when a stroke changes, the others move in the cycle by no more than its share', () => {
  const BARS = [-0.8, -0.4, 0, 0.4, 0.8].map((x) => [x, -0.8, x + 0.05, 0]);
  const MARKS = BARS.flatMap(([x]) => [
    [x + 0.01, -0.64],
    [x + 0.04, -0.16],
  ]);

  test.each<[string, number, (turn: number) => number[][]]>([
    [
      'it appears and vanishes',
      0.2 / 4.2,
      (turn) => (turn > 0.3 && turn < 0.7 ? [[-0.95, 0.5, -0.95, 0.7]] : []),
    ],
    [
      'it splits and joins',
      0.1 / 5.6,
      (turn) =>
        turn < 0.5
          ? [[-0.8, 0.5, 0.8, 0.5]]
          : [
              [-0.8, 0.5, -0.05, 0.5],
              [0.05, 0.5, 0.8, 0.5],
            ],
    ],
  ])('%s', (_, share, extra) => {
    const animation = framesOf(10, (turn) => [...BARS, ...extra(turn)]);
    expect(phaseMoves(cyclesOf(animation), MARKS)).toBeLessThan(share + 3 / CYCLE);
  });

  test('it comes from afar, touches two others at its ends, and leaves', () => {
    const lifts = [0.6, 0.4, 0.2, 0.1, 0.02, 0, 0, 0.02, 0.2, 0.4];
    const animation = framesOf(10, (turn) => {
      const lift = lifts[Math.round(10 * turn)];
      return [...BARS, [-0.75, lift, 0, 0.3 + lift, 0.45, lift]];
    });
    expect(phaseMoves(cyclesOf(animation), MARKS)).toBeLessThan(3 / CYCLE);
  });
});

describe('traced outlines', () => {
  /** Blobs that circle, swell and pass one another in height, which is the order that they are traced in. */
  function traced(turn: number, reach: number) {
    const blobs = [0, 1, 2].map((i) => [TAU * (turn + i / 3), 0.16 + 0.04 * i]);
    const values = new Float32Array(100 * 100).map((_, i) =>
      blobs.reduce((sum, [angle, size]) => {
        const [x, y] = [
          (i % 100) / 50 - 1 - reach * Math.cos(angle),
          Math.floor(i / 100) / 50 - 1 - reach * Math.sin(angle),
        ];
        return sum + Math.exp(-(x * x + 1.5 * y * y) / size ** 2);
      }, 0),
    );
    return contoursOf({ width: 100, height: 100, values }, [0.4]);
  }
  const tracedFrames = (reach: (turn: number) => number) =>
    animationOf(Array(48).fill([]), {
      frame: (i) => traced(i / 48, reach(i / 48)),
      tolerance: TRACED_TOLERANCE,
    });

  test('that stay apart move no further than the blobs', () => {
    const animation = tracedFrames(() => 0.6);
    const moved = (0.6 * TAU) / 48;
    expect(Math.max(...beamMoves(cyclesOf(animation)))).toBeLessThan(1.05 * moved);
    expect(Math.max(...beamMoves(aloneCyclesOf(animation)))).toBeGreaterThan(5 * moved);
  });

  test('that merge and part move less than if each frame were planned alone', () => {
    const animation = tracedFrames((turn) => 0.35 + 0.25 * Math.cos(TAU * turn));
    const [together, alone] = [cyclesOf(animation), aloneCyclesOf(animation)].map((each) =>
      mean(beamMoves(each)),
    );
    expect(together).toBeLessThan(alone);
    // A blob goes round by up to 0.6 τ in the loop, and in and out by 0.25 τ.
    expect(together).toBeLessThan((Math.hypot(0.6, 0.25) * TAU) / 48);
  });
});

test('a mesh that is simplified keeps its lines as it bends', () => {
  const [AROUND, THROUGH, COUNT] = [80, 20, 12];
  const at = (i: number, j: number) => (i % AROUND) * THROUGH + (j % THROUGH);
  const cells = Array.from({ length: AROUND * THROUGH }, (_, n) => [Math.floor(n / THROUGH), n % THROUGH]);
  const edges = Uint32Array.from(cells.flatMap(([i, j]) => [at(i, j), at(i + 1, j), at(i, j), at(i, j + 1)]));
  const frame = (index: number) => ({
    edges,
    points: Float64Array.from(
      cells.flatMap(([i, j]) => {
        const [p, q] = [(TAU * i) / AROUND, (TAU * j) / THROUGH];
        const reach = 0.65 + (0.25 + 0.08 * Math.sin(3 * p + (TAU * index) / COUNT)) * Math.cos(q);
        return [reach * Math.cos(p), reach * Math.sin(p), 0.3 * Math.sin(q)];
      }),
    ),
  });
  const animation = animationOf(Array(COUNT).fill([]), { frame });
  const [together, alone] = [cyclesOf(animation), aloneCyclesOf(animation)].map(beamMoves);
  const moved = (0.08 * TAU) / COUNT;
  expect(Math.max(...together)).toBeLessThan(moved);
  expect(Math.min(...alone)).toBeGreaterThan(10 * moved);
});

test('a route that has drifted by the end of the loop does not leap back at the seam', () => {
  // The ring is alone at first. The bars then come one by one, and are all there as the loop begins again.
  const bars = [0.7, -0.2, 0.3, -0.8].map((x) => [x, -0.5, x + 0.1, 0.4]);
  const shown = [4, 4, 0, 1, 2, 3, 4, 4];
  const animation = framesOf(8, (turn) => [ring(0, 0.8, 0.1), ...bars.slice(0, shown[turn * 8])]);
  const moves = beamMoves(cyclesOf(animation));
  expect([moves[0], moves[6], moves[7]].map((move) => move < 1e-3)).toEqual([true, true, true]);
});

test('whatever came before, a route has each edge of its frame once', () => {
  const random = seeded(3);
  const planner = new FramePlanner({ solid: false, coloured: false });
  for (let frame = 0; frame < 300; frame++) {
    const sides = new Map<string, number[]>();
    for (let left = Math.floor(random() * 40); left > 0; left--) {
      const [x, y, isUp] = [Math.floor(random() * 5), Math.floor(random() * 5), Number(random() < 0.5)];
      sides.set(
        `${x} ${y} ${isUp}`,
        [x, y, x + 1 - isUp, y + isUp].map((each) => each / 5),
      );
    }
    const { points, trails } = planner.next(wireOf([...sides.values()])).route;
    const covered = (x: number, y: number) =>
      trails
        .flatMap(({ stops }) =>
          stops.slice(1).map((stop, i) => [stops[i], stop].map((each) => points.subarray(3 * each))),
        )
        .filter(
          ([p, q]) =>
            Math.hypot(p[0] - x, p[1] - y) + Math.hypot(q[0] - x, q[1] - y) <
            Math.hypot(p[0] - q[0], p[1] - q[1]) + 1e-12,
        ).length;
    for (const [x, y, toX, toY] of sides.values())
      expect(covered(x + 0.3183 * (toX - x), y + 0.3183 * (toY - y))).toBe(1);
  }
});
