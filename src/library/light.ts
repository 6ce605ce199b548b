import { mul } from '../graph/arithmetic';
import { builtin } from './builtin';
import { number, point } from './parameters';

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
};
