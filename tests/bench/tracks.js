// Whole tracks: finished pieces against real time, and many sections against one. PIECES=bloom.xy times others.
import { readdirSync, readFileSync } from 'node:fs';
import { compile, createEngine } from '../../dist/lib/index.js';
import sections from '../../examples/sections.json' with { type: 'json' };
import { BLOCK, check, percentile, printTable, RATE, rounded } from './measure.js';

const FOLDER = new URL('../../examples/', import.meta.url);
/** The finished pieces among the examples. */
const PIECES = sections['Finished pieces'].map((name) => `${name}.xy`);
/** Seconds, for a piece that has no end. */
const ENDLESS = 60;
const OVERSAMPLE = 4;
const LEAST_SPEED = 20;

const SECTIONS = 32;
/** Bars, of 2 s each. */
const SECTION_LENGTH = 2;
const MOST_COST = 1.5;

/** Milliseconds that each second takes, the median of some rounds. Every round starts afresh, and the programs take turns by the second. */
async function timeSeconds(programs, seconds, rounds) {
  const runs = programs.map((program) => {
    const engine = createEngine({ sampleRate: RATE });
    engine.load(program);
    return {
      engine,
      block: engine.render(BLOCK),
      times: Array.from({ length: seconds }, () => []),
      reach: 0,
    };
  });
  for (let round = 0; round < rounds; round++) {
    for (const { engine, block } of runs) {
      engine.seek(0);
      engine.render(BLOCK, block);
    }
    for (let second = 0; second < seconds; second++) {
      for (const run of runs) {
        const began = performance.now();
        const sound = run.block.left ?? run.block.x;
        for (let done = 0; done < RATE; done += BLOCK) {
          run.engine.render(BLOCK, run.block);
          run.reach = Math.max(run.reach, sound[0]);
        }
        run.times[second].push(performance.now() - began);
      }
    }
  }
  for (const { engine, reach } of runs)
    check(reach > 0.1 && !engine.nonFinite, 'It does not sound as it should.');
  return runs.map(({ times }) => times.map((each) => percentile(each, 0.5)));
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The patch with its own `beam`, if it has one, but oversampled. */
function oversampled(text) {
  const setting = `oversample: ${OVERSAMPLE}`;
  if (/^beam\(.*oversample:/m.test(text)) return text.replace(/^(beam\(.*)oversample: *\d+/m, `$1${setting}`);
  if (!/^beam\(/m.test(text)) return `${text}\nbeam(${setting})`;
  return text.replace(/^beam\((.*?)\)/m, (_, given) => `beam(${given ? `${given}, ` : ''}${setting})`);
}

async function timePieces() {
  const files = new Map(readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]));
  const rows = {};
  for (const name of process.env.PIECES?.split(',') ?? PIECES) {
    const program = await compile(oversampled(String(files.get(name))), { files });
    check(program.oversample === OVERSAMPLE, `${name} is not oversampled.`);
    const seconds = Math.ceil(program.timeline?.seconds ?? ENDLESS);
    const [times] = await timeSeconds([program], seconds, 3);
    rows[name] = {
      seconds,
      'times real time': rounded(1000 / mean(times)),
      'in its slowest second': rounded(1000 / Math.max(...times)),
    };
  }
  printTable(`Whole pieces at ${RATE / 1000} kHz, with oversample: ${OVERSAMPLE}`, rows);
  return Object.entries(rows)
    .filter(([, row]) => row['times real time'] < LEAST_SPEED)
    .map(([name]) => `${name} is under ${LEAST_SPEED} times real time.`);
}

/** The sections are as costly as each other, and have no tune, figure or filter in common. */
const section = (i) => {
  const tune = Array.from({ length: 8 }, (_, step) => (step * (i + 3) + (i >> 2) * (step >> 1) + i) % 15);
  const voice = `(f, g) => lowpass(lissajous(${1 + (i % 4)}, ${5 + (i >> 2)}, f), ${900 + 40 * i}) * adsr(g)`;
  return `play("${tune.join(' ')}", ${voice}, voices: 4, scale: "C2 minor") * 0.3 |> echo(${100 + i}ms)`;
};

async function timeSections() {
  const all = Array.from({ length: SECTIONS }, (_, i) => section(i));
  const programs = [
    await compile(`arrange([${all[5]}], ${SECTIONS * SECTION_LENGTH})`),
    await compile(`arrange([${all.join(',\n')}], ${SECTION_LENGTH})`),
  ];
  const [one, many] = (await timeSeconds(programs, 2 * SECTIONS * SECTION_LENGTH, 5)).map(
    (times) => (1e6 * mean(times)) / RATE,
  );
  printTable('Nanoseconds for a sample of an arrangement, from its start to its end', {
    arrange: {
      'one section': rounded(one),
      [`${SECTIONS} sections`]: rounded(many),
      ratio: rounded(many / one),
    },
  });
  return many / one > MOST_COST ? [`${SECTIONS} sections cost over ${MOST_COST} times one.`] : [];
}

export async function timeTracks() {
  const misses = [...(await timeSections()), ...(await timePieces())];
  check(misses.length === 0, misses.join(' '));
}
