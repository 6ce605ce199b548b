import { setTimeout } from 'node:timers/promises';
import { compile, createEngine } from '../../dist/lib/index.js';
import { startFaust } from './faust.js';
import { BLOCK, check, difference, percentile, printTable, RATE, rounded } from './measure.js';

/** Every way that Faust's library has to make a cosine and a sine of `f`. */
const WAYS = {
  'os.quadosc': ['os.quadosc(f)'],
  'os.quadosc, -double': ['os.quadosc(f)', '-double'],
  'os.oscq': ['os.oscq(f)'],
  'os.oscrq': ['os.oscrq(f) : ro.cross(2)'],
  'os.osc': ['os.osccos(f), os.osc(f)'],
  'os.m_oscsin': ['os.m_osccos(f), os.m_oscsin(f)'],
};

const WORKLOADS = {
  'One circle': { hertz: [440], patch: 'circle(440)', process: 'ring(440)' },
  '32 circles summed': {
    hertz: Array.from({ length: 32 }, (_, k) => 55 * (k + 1)),
    patch: 'sum(1..32, k => circle(55 * k)) / 32',
    process: 'par(k, 32, ring(55 * (k + 1))) :> /(32), /(32)',
  },
};

const CHECKED = 40 * BLOCK;
/** Faust's float32 phases drift, so it is held to less than Bowditch promises. */
const TOLERANCES = { Bowditch: 1e-5, Faust: 1e-2 };
const [ROUNDS, BLOCKS] = [25, 1500];

async function startBowditch(patch) {
  const engine = createEngine({ sampleRate: RATE });
  engine.load(await compile(patch));
  const samples = engine.render(BLOCK);
  engine.seek(0);
  return {
    render: (count) => Object.values(engine.render(count)).slice(0, 2),
    block: () => engine.render(BLOCK, samples),
  };
}

export async function timeSamples() {
  for (const [title, { hertz, patch, process }] of Object.entries(WORKLOADS)) {
    const formula = [Math.cos, Math.sin].map((wave) =>
      Float64Array.from(
        { length: CHECKED },
        (_, i) => hertz.reduce((sum, f) => sum + wave((2 * Math.PI * f * i) / RATE), 0) / hertz.length,
      ),
    );
    const players = { Bowditch: await startBowditch(patch) };
    for (const [way, [ring, flags]] of Object.entries(WAYS)) {
      players[`Faust ${way}`] = await startFaust(`ring(f) = ${ring};\nprocess = ${process};`, flags);
    }
    const runs = Object.entries(players).map(([name, { render, block }]) => {
      const error = difference(formula, render(CHECKED));
      check(error < TOLERANCES[name.split(' ')[0]], `${name} is ${error} from the formula for ${patch}.`);
      return { name, block, error, times: [] };
    });

    // They take turns, so a busy moment falls on all alike. The pauses let V8 finish optimising.
    for (let round = 0; round < ROUNDS; round++) {
      for (const { block, times } of runs) {
        const start = performance.now();
        for (let i = 0; i < BLOCKS; i++) block();
        times.push(((performance.now() - start) * 1e6) / (BLOCKS * BLOCK));
      }
      await setTimeout(10);
    }
    const ours = percentile(runs[0].times, 0.5);
    const rows = runs.map(({ name, error, times }) => {
      const median = percentile(times, 0.5);
      return [
        name,
        {
          'ns a sample': rounded(median),
          'times Bowditch': rounded(median / ours),
          error: Number(error.toPrecision(1)),
        },
      ];
    });
    printTable(`${title}: ${patch}`, Object.fromEntries(rows));
  }
}
