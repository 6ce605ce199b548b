// How many times faster than real time each example runs. The finished pieces are oversampled, and `tracks.js` times those.
import { readdirSync, readFileSync } from 'node:fs';
import { compile, createEngine } from '../../dist/lib/index.js';
import sections from '../../examples/sections.json' with { type: 'json' };
import { check, percentile, printTable, RATE, rounded } from './measure.js';

const FOLDER = new URL('../../examples/', import.meta.url);
const BLOCK = 128;
const [ROUNDS, SECONDS] = [7, 4];
/** Times real time. `hide` casts a ray at every sample, and has an aim of its own. */
const leastFor = (text) => (/\bhide(\(|$)/m.test(text) ? 10 : 50);

export async function timeGallery() {
  const speeds = [];
  const files = new Map(readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]));
  for (const name of readdirSync(FOLDER).filter((file) => file.endsWith('.xy'))) {
    if (sections['Finished pieces'].includes(name.slice(0, -3))) continue;
    const engine = createEngine({ sampleRate: RATE });
    const text = String(files.get(name));
    engine.load(await compile(text, { files }));
    // A figure may be drawn small, to be soft, and enlarged by the screen.
    const enlarged = Number(/^screen\(gain: ([\d.]+)/m.exec(text)?.[1] ?? 1);
    const block = engine.render(BLOCK);
    let reach = 0;
    const times = Array.from({ length: ROUNDS }, () => {
      const began = performance.now();
      for (let done = 0; done < SECONDS * RATE; done += BLOCK)
        reach = Math.max(reach, engine.render(BLOCK, block).x[0]);
      return performance.now() - began;
    });
    check(
      reach * enlarged > 0.2 && engine.gain === 1 && !engine.nonFinite,
      `${name} does not draw as it should.`,
    );
    speeds.push([name, (1000 * SECONDS) / percentile(times, 0.5), leastFor(text)]);
  }
  speeds.sort(([, first], [, second]) => first - second);
  const rows = speeds.map(([name, speed]) => [name, { 'times real time': rounded(speed) }]);
  printTable('The gallery at 48 kHz, slowest first', Object.fromEntries(rows));
  for (const [name, speed, least] of speeds)
    check(speed >= least, `${name} is under ${least} times real time.`);
}
