// Scenes with hidden lines removed: how soon they compile, and how fast they play.
import { compile, createEngine } from '../../dist/lib/index.js';
import { BLOCK, check, percentile, printTable, RATE, rounded, takeTurns } from './measure.js';

const ROUNDS = 5;
/** Nanoseconds that a scene plays for in each of its turns. */
const TURN = 2e7;

const city = (side, height, more = '') =>
  `repeat(${side ** 2}, i => (cube() + (0, 1, 0)) * (0.3, ${height}, 0.3)
    + (i % ${side} - ${(side - 1) / 2}, 0, floor(i / ${side}) - ${(side - 1) / 2}) ${more})`;
const [STILL, MOVING] = ['0.6 + 0.4 * sin(i * i)', '0.6 + 0.4 * simplex(i, t)'];
const [INSIDE, ABOVE] = ['from: (0.05, 1.5, 4 * cos(t / 9)), to: (0.5, 0.7, -9)', 'from: (1, 1.2, 2.5)'];

/** Each scene, its camera, and the least multiple of real time that it must play at. */
const SCENES = {
  '100 cubes': [city(10, STILL), INSIDE, 20],
  '100 cubes, heights that move': [city(10, MOVING), INSIDE, 20],
  '1,024 cubes, heights that move': [city(32, MOVING), INSIDE, 20],
  '100 cubes, each on its own orbit': [city(10, STILL, '|> rotate(t * i / 99, axis: "y")'), INSIDE, 5],
  'Outline text with depth': ['text("hello world", font: "outline", depth: 0.2)', ABOVE, 10],
  Terrain: ['terrain(t)', ABOVE, 3],
  'An extruded morph': ['mix(circle(), star(), lfo(1, 0, 1)) |> extrude', ABOVE, 2],
};

const litSamples = (engine) => engine.render(RATE / 10).brightness.filter(Boolean).length;

async function engineFor(text) {
  const engine = createEngine({ sampleRate: RATE, fit: false });
  engine.load(await compile(`freq = 10\n${text}`));
  return engine;
}

export async function timeHiding() {
  const rows = {};
  for (const [name, [scene, view, least]] of Object.entries(SCENES)) {
    const times = [];
    let engine;
    for (let round = 0; round < ROUNDS; round++) {
      const began = performance.now();
      engine = await engineFor(`${scene} |> hide |> camera(${view})`);
      times.push(performance.now() - began);
    }
    const share = litSamples(engine) / litSamples(await engineFor(`${scene} |> camera(${view})`));
    check(share > 0 && share < 0.95, `${name}: ${share} of its lines are drawn.`);
    const block = engine.render(BLOCK);
    const [nanoseconds] = await takeTurns([{ block: () => engine.render(BLOCK, block) }], TURN);
    const speed = 1e9 / RATE / nanoseconds;
    rows[name] = { 'compile, ms': rounded(percentile(times, 0.5)), 'times real time': rounded(speed) };
    check(speed > least, `${name} plays at ${speed} times real time.`);
  }
  printTable('Scenes with hide', rows);
}
