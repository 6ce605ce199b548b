import { noFiles, resolveText } from '../../../src/compiler';
import { Engine } from '../../../src/engine/engine';
import { BUILTINS } from '../../../src/library';
import { evenTimes } from '../../../src/library/animation/animation';
import { wireOf } from '../../../src/library/drawing/wire';
import { EXTRAS } from '../../../src/wasm/extras';
import { withFilters } from '../../../src/wasm/oversampling';
import { translate } from '../../../src/wasm/translate';

export const RATE = 48_000;
export const UNIT = { centre: [0, 0, 0], reach: 1 };

/** Frames of polylines, at 50 a second and with no fitting unless told. */
export const animationOf = (frames: number[][][], more = {}) => ({
  times: evenTimes(frames.length, 50),
  frame: (index: number) => wireOf(frames[index]),
  fit: UNIT,
  ...more,
});

/** A program in which every file is that animation. */
export const programOf = (text: string, animation, builtins = BUILTINS) =>
  withFilters(
    translate(
      resolveText(text, builtins),
      animation ? () => ({ contents: animation, warnings: [] }) : noFiles,
      undefined,
      EXTRAS,
    ),
  );

export function engineOf(...given: Parameters<typeof programOf>) {
  const engine = new Engine({ sampleRate: RATE, fit: false });
  engine.load(programOf(...given));
  return engine;
}

/** A closed polygon, which begins at the corner `first`. */
export const ring = (x: number, y: number, radius: number, corners = 40, first = 0, way = 1) =>
  Array.from(
    { length: corners + 1 },
    (_, i) => (2 * Math.PI * ((first + way * i + corners) % corners)) / corners,
  ).flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
