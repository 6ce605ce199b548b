// What the bench draws over the figure itself.
import { INK } from '../../editor/appearance';
import { TAU } from '../../graph/arithmetic';
import { outlineOf } from '../../measure/outline';
import type { Pair } from '../../ui/screen-geometry';
import { MARGIN, phasorAt, type ScreenAxis } from './history';
import type { Painter } from './painter';
import { duration, fixed } from './wording';

const DOT = '#ffffff';
/** The graticule's numbered lines, in screen units, and the distance from a number to its axis, in line widths. */
const NUMBERED = [-0.8, -0.4, 0.4, 0.8];
const CLEARANCE = 10;
/** The most points in the streak that the dot leaves in one frame. */
const STREAK = 1500;
/** The dot's heading is measured over HEADING_SAMPLES, and its arrow is LEAD line widths in front of it. */
const HEADING_SAMPLES = 0.05;
const LEAD = 15;

/** Numbers on the graticule, in units of the signal whatever the screen's gain and offset. */
export function paintScale(painter: Painter): void {
  const { geometry, reading, unit } = painter;
  const [across, up] = reading.swap ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const decimals = reading.gain === 1 && reading.offsetX === 0 && reading.offsetY === 0 ? 1 : 3;
  const valueAt = (pixel: Pair, axis: 'x' | 'y'): string =>
    fixed(geometry.pointAt(pixel)[axis === 'x' ? 0 : 1], decimals);
  for (const line of NUMBERED) {
    const [onAcross, onUp] = [painter.graticuleAt([line, 0]), painter.graticuleAt([0, line])];
    painter.label(valueAt(onAcross, across), [onAcross[0], onAcross[1] + CLEARANCE * unit], INK[across]);
    painter.label(valueAt(onUp, up), [onUp[0] - (CLEARANCE * unit) / 2, onUp[1]], INK[up], 'right');
  }
}

/** Draws the dot and its direction. A dot that is too fast to follow is drawn as the streak that it makes in one frame. */
export function paintDot(painter: Painter): void {
  const { bench, unit } = painter;
  const { history, dot, stride } = bench;
  if (!bench.followable) {
    const length = Math.min(stride, STREAK);
    const positions = Array.from(
      { length: Math.ceil(length) + 1 },
      (_, back) => dot.position - Math.min(back, length),
    );
    painter.context.globalAlpha = Math.min(1, bench.span / stride / 20);
    painter.line(
      positions.map((position) => (history.isLit(position) ? painter.beamAt(position) : undefined)),
      DOT,
      3,
    );
    painter.context.globalAlpha = 1;
    return;
  }
  const [here, before] = [painter.beamAt(dot.position), painter.beamAt(dot.position - HEADING_SAMPLES)];
  painter.disc(here, 8, '#020504a0');
  painter.disc(here, 5.5, history.isLit(dot.position) ? DOT : `${DOT}50`);
  if (here[0] === before[0] && here[1] === before[1]) return;
  const heading = Math.atan2(here[1] - before[1], here[0] - before[0]);
  const tip: Pair = [here[0] + LEAD * unit * Math.cos(heading), here[1] + LEAD * unit * Math.sin(heading)];
  painter.arrowhead(tip, heading, DOT);
}

/** Draws the figure's bounding box, and the points where the figure touches it, each in the colour of the channel that peaks there. */
export function paintTangents(painter: Painter): void {
  const { bench, geometry } = painter;
  const { x, y, ratio, figure } = bench.measurement.peek() ?? {};
  if (!figure || !ratio || typeof x !== 'object' || typeof y !== 'object') return;
  // A figure that rolls has moved on since it was measured.
  const now = (axis: 'x' | 'y', frequency: number): number =>
    phasorAt(bench.history, axis, frequency, bench.history.end - MARGIN).angle;
  const { tangents } =
    figure.beatPeriod === Infinity
      ? figure
      : outlineOf({ ...x, phase: now('x', x.frequency) }, { ...y, phase: now('y', y.frequency) }, ratio);

  const { top, bottom, left, right } = tangents;
  const [low, high, first, last] = [bottom[0]?.[1], top[0]?.[1], left[0]?.[0], right[0]?.[0]];
  if (low === undefined || high === undefined || first === undefined || last === undefined) return;
  const corners = [
    [first, low],
    [last, low],
    [last, high],
    [first, high],
    [first, low],
  ];
  painter.line(
    corners.map((corner) => geometry.pixelOf(corner)),
    '#ffffff50',
    1,
    3,
  );
  for (const [positions, colour, radius] of [
    [[...top, ...bottom], INK.y, 6],
    [[...left, ...right], INK.x, 4.5],
  ] as const) {
    for (const position of positions) {
      painter.disc(geometry.pixelOf(position), radius + 1.5, '#020504');
      painter.disc(geometry.pixelOf(position), radius, colour);
    }
  }
}

// What the bench draws beside the figure: a wave below it, a wave to its right, and the phasors between the two.

const RULE = '#ffffff30';
/** The number of points in a wave, and in a circle. */
const POINTS = 400;
const ROUND = 64;
/** The gap between the tube and a wave's head, and between its tail and the edge, in line widths. */
const [GAP, END] = [10, 18];

/** Draws each wave with its newest sample next to the tube, level with the dot. It flows away like paper from a chart recorder. */
export function paintTraces(painter: Painter): void {
  const { bench, geometry, box, unit, reading } = painter;
  const { position, span } = bench;
  const beam = Array.from({ length: POINTS + 1 }, (_, i) => painter.beamAt(position - (span * i) / POINTS));
  const [across, up] = reading.swap ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const past = (tube: number, side: number, i: number): number =>
    tube + GAP * unit + ((side - tube - (GAP + END) * unit) * i) / POINTS;
  const within = (value: number, most: number): number => Math.min(Math.max(value, 0), most);
  const waves: Record<ScreenAxis, (pixel: Pair, i: number) => Pair> = {
    x: ([left], i) => [within(left, geometry.width), past(geometry.height, box.height, i)],
    y: ([, top], i) => [past(geometry.width, box.width, i), within(top, geometry.height)],
  };

  const origin = geometry.pixelOf([0, 0]);
  for (const [wave, axis] of [
    [waves.x, across],
    [waves.y, up],
  ] as const) {
    painter.line([wave(origin, 0), wave(origin, POINTS)], RULE);
    painter.line(beam.map(wave), INK[axis], 1.6);
    if (!bench.followable || !bench.shows('dot')) continue;
    painter.line([beam[0], wave(beam[0]!, 0)], INK[axis], 1, 3);
    painter.disc(wave(beam[0]!, 0), 4, INK[axis]);
  }
  const foot = box.height - (END * unit) / 2;
  painter.label(`${across}(t)`, [END * unit, foot], INK[across], 'left');
  painter.label(
    `the last ${duration(span / bench.history.rate)}`,
    [geometry.width, foot],
    INK.comment,
    'right',
  );
  painter.label(`${up}(t)`, [box.width - END * unit, (END * unit) / 2], INK[up], 'right');
}

/** Each channel as an arrow that turns anticlockwise. The height of its tip is the channel's level. */
export function paintPhasors(painter: Painter): void {
  const { bench, geometry, box, unit } = painter;
  const middle: Pair = [(geometry.width + box.width) / 2, (geometry.height + box.height) / 2];
  const radius = Math.min(box.width - middle[0], box.height - middle[1]) - END * unit;
  const at = (length: number, angle: number): Pair => [
    middle[0] + length * Math.cos(angle),
    middle[1] - length * Math.sin(angle),
  ];
  const arc = (length: number, from: number, sweep: number): Pair[] =>
    Array.from({ length: ROUND + 1 }, (_, i) => at(length, from + (sweep * i) / ROUND));
  painter.line(
    [...arc(radius, 0, TAU), at(radius, TAU / 2), undefined, at(radius, TAU / 4), at(-radius, TAU / 4)],
    RULE,
  );

  const phasors = (['x', 'y'] as const).flatMap((axis) => {
    const frequency = bench.tones[axis];
    return frequency ? { axis, frequency, ...phasorAt(bench.history, axis, frequency, bench.position) } : [];
  });
  const longest = Math.max(...phasors.map(({ length }) => length));
  if (!(longest > 0)) {
    painter.label('no tone', middle, INK.comment);
    return;
  }
  const [x, y] = phasors;
  if (x && y && Math.abs(x.frequency / y.frequency - 1) < 0.03) {
    const lead = x.angle - y.angle;
    painter.line(arc(radius / 3, y.angle, lead - TAU * Math.round(lead / TAU)), INK.plain);
  }
  for (const { axis, length, angle } of phasors) {
    const tip = at((radius * length) / longest, angle);
    painter.line([tip, [middle[0], tip[1]]], INK[axis], 1, 2);
    painter.line([middle, tip], INK[axis], 2);
    painter.arrowhead(tip, -angle, INK[axis]);
  }
}
