import { describe, expect, test } from 'vitest';
import { gap, steepest } from '../../play';
import { animationOf, engineOf, ring } from './rig';

const radiusOf = (frame: number) => 0.1 + 0.1 * frame;
const GROWING = animationOf(Array.from({ length: 8 }, (_, i) => [ring(0, 0, radiusOf(i), 200)]));
const CYCLE = 960;

describe('frames of lines', () => {
  test.each(['', 'beam()\n'])('each cycle draws the frame of its time, after %j', (beam) => {
    const { x, y } = engineOf(`${beam}freq = 50\nframes("a")`, GROWING).render(20 * CYCLE);
    const errors = x.map((_, i) =>
      i % CYCLE < 8 ? 0 : Math.hypot(x[i], y[i]) - radiusOf(Math.floor(i / CYCLE) % 8),
    );
    expect(gap(errors, () => 0)).toBeLessThan(0.002);
  });

  test('with beam, no step is a jump, from stroke to stroke or from frame to frame', () => {
    const frames = [0, 1, 2].map((i) => [ring(-0.6 + 0.5 * i, 0.5, 0.2), ring(0.5, -0.5, 0.1 + 0.1 * i)]);
    const steepestOf = (text: string) =>
      steepest(engineOf(text, animationOf([...frames, []])).render(9600).x);
    expect(steepestOf('frames("a")')).toBeGreaterThan(0.5);
    // The ease is at most 15/8 as steep as a straight line. No travel is longer than 2, and each takes 48 samples.
    expect(steepestOf('beam(jump: 1ms)\nframes("a")')).toBeLessThan(((15 / 8) * 2) / 48);
  });
});
