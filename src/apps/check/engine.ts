import { FIRST_PATCH } from '../../document/first-patch';
import { Engine } from '../../engine/engine';
import { type Check, compile, judged, RATE, SAMPLE_TOLERANCE } from './check';

const TURN = 2 * Math.PI;

/** Patches, each with a formula for its X. Between them they use phases, vector maths, a delay line, and built-ins that load on demand. */
const KNOWN: readonly (readonly [text: string, x: (t: number) => number])[] = [
  ['lissajous(3, 2, 110).y', (t) => Math.sin(TURN * 220 * t)],
  ['tanh(3 * sine(50)) * exp(-t)', (t) => Math.tanh(3 * Math.sin(TURN * 50 * t)) * Math.exp(-t)],
  ['delay(sine(100), 10ms)', (t) => (t < 0.01 ? 0 : Math.sin(TURN * 100 * (t - 0.01)))],
  ['abs(polygon(4).x) + abs(polygon(4).y)', () => 1],
];

/** Seconds of the opening patch that are timed. */
const TIMED = 10;

async function engineFor(text: string): Promise<Engine> {
  const engine = new Engine({ sampleRate: RATE, fit: false });
  engine.load(await compile(text));
  return engine;
}

export const engineCheck: Check = {
  name: 'Compiler and engine',
  async run() {
    let worst = 0;
    for (const [text, formula] of KNOWN) {
      const { x } = (await engineFor(text)).render(RATE);
      const error = x.reduce((most, sample, n) => Math.max(most, Math.abs(sample - formula(n / RATE))), 0);
      if (!(error <= SAMPLE_TOLERANCE))
        return judged(false, `${text} is ${error.toPrecision(2)} from its formula.`);
      worst = Math.max(worst, error);
    }
    const engine = await engineFor(FIRST_PATCH);
    const samples = engine.render(RATE);
    const began = performance.now();
    for (let second = 0; second < TIMED; second++) engine.render(RATE, samples);
    const milliseconds = performance.now() - began;
    return judged(true, `${KNOWN.length} patches are within ${worst.toExponential(0)} of their formulas.`, {
      [`ms for ${TIMED} s of the opening patch`]: milliseconds.toFixed(0),
    });
  },
};
