// How many times faster than real time each example runs. The finished pieces are oversampled, and `tracks.js` times those.
import { readdirSync, readFileSync } from 'node:fs';
import { compile, createEngine } from '../../dist/lib/index.js';
import sections from '../../examples/sections.json' with { type: 'json' };
import { check, percentile, printTable, RATE, rounded } from './measure.js';

const FOLDER = new URL('../../examples/', import.meta.url);
const BLOCK = 128;
const [ROUNDS, SECONDS] = [7, 4];
const LEAST = 50;

export async function timeGallery() {
  const speeds = [];
  const files = new Map(readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]));
  for (const name of readdirSync(FOLDER).filter((file) => file.endsWith('.xy'))) {
    if (sections['Finished pieces'].includes(name.slice(0, -3))) continue;
    const engine = createEngine({ sampleRate: RATE });
    engine.load(await compile(readFileSync(new URL(name, FOLDER), 'utf8'), { files }));
    const block = engine.render(BLOCK);
    let reach = 0;
    const times = Array.from({ length: ROUNDS }, () => {
      const began = performance.now();
      for (let done = 0; done < SECONDS * RATE; done += BLOCK)
        reach = Math.max(reach, engine.render(BLOCK, block).x[0]);
      return performance.now() - began;
    });
    check(reach > 0.2 && engine.gain === 1 && !engine.nonFinite, `${name} does not draw as it should.`);
    speeds.push([name, (1000 * SECONDS) / percentile(times, 0.5)]);
  }
  speeds.sort(([, first], [, second]) => first - second);
  const rows = speeds.map(([name, speed]) => [name, { 'times real time': rounded(speed) }]);
  printTable('The gallery at 48 kHz, slowest first', Object.fromEntries(rows));
  check(speeds[0][1] >= LEAST, `${speeds[0][0]} is under ${LEAST} times real time.`);
}
