// What the bench draws over the figure itself.
import { INK } from '../../../editor/appearance';
import { outlineOf } from '../../../measure/outline';
import type { Pair } from '../../../ui/screen-geometry';
import { MARGIN } from '../history';
import { phasorAt } from '../phasor';
import { fixed } from '../wording';
import type { Sheet } from './sheet';

const DOT = '#ffffff';
/** The numbered lines of the graticule, in units of the screen, and how far from its axis a number stands. */
const NUMBERED = [-0.8, -0.4, 0.4, 0.8];
const CLEARANCE = 10;
/** The most points in the streak that the dot leaves in one frame. */
const STREAK = 1500;
/** Samples over which the dot's heading is taken, and how far before the dot its arrow is. */
const GLIMPSE = 0.05;
const LEAD = 15;

/** Numbers on the graticule, in units of the signal whatever the screen's gain and offset. */
export function paintScale(sheet: Sheet): void {
  const { glass, reading, unit } = sheet;
  const [across, up] = reading.swap ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const decimals = reading.gain === 1 && reading.offsetX === 0 && reading.offsetY === 0 ? 1 : 3;
  const valueAt = (pixel: Pair, axis: 'x' | 'y'): string =>
    fixed(glass.pointAt(pixel)[axis === 'x' ? 0 : 1], decimals);
  for (const line of NUMBERED) {
    const [onAcross, onUp] = [sheet.graticuleAt([line, 0]), sheet.graticuleAt([0, line])];
    sheet.label(valueAt(onAcross, across), [onAcross[0], onAcross[1] + CLEARANCE * unit], INK[across]);
    sheet.label(valueAt(onUp, up), [onUp[0] - (CLEARANCE * unit) / 2, onUp[1]], INK[up], 'right');
  }
}

/** The dot and the way that it is going. Too fast to follow, it is the streak that it makes in a frame. */
export function paintDot(sheet: Sheet): void {
  const { bench, unit } = sheet;
  const { history, dot, stride } = bench;
  if (!bench.followable) {
    const length = Math.min(stride, STREAK);
    const places = Array.from(
      { length: Math.ceil(length) + 1 },
      (_, back) => dot.place - Math.min(back, length),
    );
    sheet.pen.globalAlpha = Math.min(1, bench.span / stride / 20);
    sheet.line(
      places.map((place) => (history.isLit(place) ? sheet.beamAt(place) : undefined)),
      DOT,
      3,
    );
    sheet.pen.globalAlpha = 1;
    return;
  }
  const [here, before] = [sheet.beamAt(dot.place), sheet.beamAt(dot.place - GLIMPSE)];
  sheet.disc(here, 8, '#020504a0');
  sheet.disc(here, 5.5, history.isLit(dot.place) ? DOT : `${DOT}50`);
  if (here[0] === before[0] && here[1] === before[1]) return;
  const heading = Math.atan2(here[1] - before[1], here[0] - before[0]);
  const tip: Pair = [here[0] + LEAD * unit * Math.cos(heading), here[1] + LEAD * unit * Math.sin(heading)];
  sheet.arrowhead(tip, heading, DOT);
}

/** The box that the figure fills, and where it touches. A touch has the colour of the channel that is at its peak. */
export function paintTangents(sheet: Sheet): void {
  const { bench, glass } = sheet;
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
  sheet.line(
    corners.map((corner) => glass.pixelOf(corner)),
    '#ffffff50',
    1,
    3,
  );
  for (const [places, colour, radius] of [
    [[...top, ...bottom], INK.y, 6],
    [[...left, ...right], INK.x, 4.5],
  ] as const) {
    for (const place of places) {
      sheet.disc(glass.pixelOf(place), radius + 1.5, '#020504');
      sheet.disc(glass.pixelOf(place), radius, colour);
    }
  }
}
