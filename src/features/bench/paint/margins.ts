// What the bench draws beside the figure: a wave below it, a wave to its right, and the phasors between the two.
import { INK } from '../../../editor/appearance';
import { TAU } from '../../../graph/arithmetic';
import type { Pair } from '../../../ui/screen-geometry';
import type { Axis } from '../history';
import { phasorAt } from '../phasor';
import { duration } from '../wording';
import type { Sheet } from './sheet';

const RULE = '#ffffff30';
/** Points in a wave, and in a circle. */
const POINTS = 400;
const ROUND = 64;
/** Lines' widths between the tube and the head of a wave, and between its tail and the edge. */
const [GAP, END] = [10, 18];

/** The newest of each wave is next to the tube, level with the dot, and it flows away as paper from a chart recorder. */
export function paintTraces(sheet: Sheet): void {
  const { bench, glass, box, unit, reading } = sheet;
  const { place, span } = bench;
  const beam = Array.from({ length: POINTS + 1 }, (_, i) => sheet.beamAt(place - (span * i) / POINTS));
  const [across, up] = reading.swap ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const past = (tube: number, side: number, i: number): number =>
    tube + GAP * unit + ((side - tube - (GAP + END) * unit) * i) / POINTS;
  const within = (value: number, most: number): number => Math.min(Math.max(value, 0), most);
  const waves: Record<Axis, (pixel: Pair, i: number) => Pair> = {
    x: ([left], i) => [within(left, glass.width), past(glass.height, box.height, i)],
    y: ([, top], i) => [past(glass.width, box.width, i), within(top, glass.height)],
  };

  const origin = glass.pixelOf([0, 0]);
  for (const [wave, axis] of [
    [waves.x, across],
    [waves.y, up],
  ] as const) {
    sheet.line([wave(origin, 0), wave(origin, POINTS)], RULE);
    sheet.line(beam.map(wave), INK[axis], 1.6);
    if (!bench.followable || !bench.shows('dot')) continue;
    sheet.line([beam[0], wave(beam[0]!, 0)], INK[axis], 1, 3);
    sheet.disc(wave(beam[0]!, 0), 4, INK[axis]);
  }
  const foot = box.height - (END * unit) / 2;
  sheet.label(`${across}(t)`, [END * unit, foot], INK[across], 'left');
  sheet.label(`the last ${duration(span / bench.history.rate)}`, [glass.width, foot], INK.comment, 'right');
  sheet.label(`${up}(t)`, [box.width - END * unit, (END * unit) / 2], INK[up], 'right');
}

/** Each channel as an arrow that turns anticlockwise. The height of its tip is the channel's level. */
export function paintPhasors(sheet: Sheet): void {
  const { bench, glass, box, unit } = sheet;
  const middle: Pair = [(glass.width + box.width) / 2, (glass.height + box.height) / 2];
  const radius = Math.min(box.width - middle[0], box.height - middle[1]) - END * unit;
  const at = (length: number, angle: number): Pair => [
    middle[0] + length * Math.cos(angle),
    middle[1] - length * Math.sin(angle),
  ];
  const arc = (length: number, from: number, sweep: number): Pair[] =>
    Array.from({ length: ROUND + 1 }, (_, i) => at(length, from + (sweep * i) / ROUND));
  sheet.line(
    [...arc(radius, 0, TAU), at(radius, TAU / 2), undefined, at(radius, TAU / 4), at(-radius, TAU / 4)],
    RULE,
  );

  const phasors = (['x', 'y'] as const).flatMap((axis) => {
    const frequency = bench.tones[axis];
    return frequency ? { axis, frequency, ...phasorAt(bench.history, axis, frequency, bench.place) } : [];
  });
  const longest = Math.max(...phasors.map(({ length }) => length));
  if (!(longest > 0)) {
    sheet.label('no tone', middle, INK.comment);
    return;
  }
  const [x, y] = phasors;
  if (x && y && Math.abs(x.frequency / y.frequency - 1) < 0.03) {
    const lead = x.angle - y.angle;
    sheet.line(arc(radius / 3, y.angle, lead - TAU * Math.round(lead / TAU)), INK.plain);
  }
  for (const { axis, length, angle } of phasors) {
    const tip = at((radius * length) / longest, angle);
    sheet.line([tip, [middle[0], tip[1]]], INK[axis], 1, 2);
    sheet.line([middle, tip], INK[axis], 2);
    sheet.arrowhead(tip, -angle, INK[axis]);
  }
}
