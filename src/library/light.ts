import { mul } from '../graph/arithmetic';
import type { Signal } from '../graph/signal';
import { builtin } from './builtin';
import { number, optional, type Parameter, point } from './parameters';

const setting = (unit?: string): Parameter<Signal | undefined> => ({
  ...optional(number({ min: 0, ...(unit && { unit }) })),
  passing: 'named',
});

export const light = {
  brightness: builtin({
    summary: 'Dims the beam, from 1 down to 0. It changes neither X nor Y, nor the sound.',
    params: { shape: point(), level: number() },
    example: 'circle() |> brightness(u ^ 2)',
    build: ({ shape, level }) => ({ ...shape, brightness: mul(shape.brightness, level) }),
  }),
  color: builtin({
    summary: 'Colours the beam: red, green and blue, each from 0 to 1.',
    params: { shape: point(), r: number(), g: number(), b: number() },
    example: 'lissajous(3, 2) |> color(1, 0.5 + 0.4 * sine(), 0.2)',
    build: ({ shape, r, g, b }) => ({ ...shape, r, g, b, coloured: true }),
  }),
  screen: builtin({
    summary: 'Sets the display. Its numbers may be signals. With z: 0 it ignores brightness and blanking.',
    params: {
      persistence: setting('seconds'),
      focus: setting('radius of the spot'),
      intensity: setting(),
      glow: setting(),
      z: setting('0 or 1'),
    },
    example: 'screen(persistence: 200ms, glow: 1)\ncircle(3) * 0.6 + circle(110) * 0.2',
    build: (given) => ({
      type: 'settings',
      settings: new Map(Object.entries(given).flatMap(([name, value]) => (value ? [[name, value]] : []))),
    }),
  }),
};
