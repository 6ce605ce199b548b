// Nanoseconds a sample, beside the peers. WORKLOADS=fm,echo and PEERS=Faust run only some.
import { compile, createEngine } from '../../dist/lib/index.js';
import { countOperations, startPeak } from './limit.js';
import { BLOCK, check, printTable, RATE, rounded, takeTurns } from './measure.js';
import { elementaryWays } from './peers/elementary.js';
import { faustWays } from './peers/faust.js';
import { kabelsalatWays } from './peers/kabelsalat.js';
import { openWebAudio } from './peers/web-audio.js';
import { WORKLOADS } from './workloads.js';

const CHECKED = 40 * BLOCK;
/** The peers' float32 phases drift, and their tables are coarse, so they are held to less than Bowditch promises. */
const [OURS, THEIRS] = [1e-5, 2e-2];
/** Elementary fades in over 50 ms, so a peer is checked from this sample on. */
const FADED_IN = 2500;
/** Nanoseconds that each has in a round. */
const TURN = 15e6;

export async function startBowditch(patch, options) {
  const engine = createEngine({ sampleRate: RATE, ...options });
  engine.load(await compile(patch));
  const samples = engine.render(BLOCK);
  engine.seek(0);
  return {
    render: (count) => Object.values(engine.render(count)).slice(0, 2),
    block: () => engine.render(BLOCK, samples),
  };
}

/** How far samples are from the formula, when they are `lag` ahead of it: each error, smallest first. */
const errorsOf = ([x, y], expected, first, lag) =>
  Float64Array.from(expected.slice(first, -2), (_, i) =>
    Math.max(
      Math.abs(x[first + i] - expected[first + i + lag][0]),
      Math.abs(y[first + i] - expected[first + i + lag][1]),
    ),
  ).sort();

/** A peer may be a sample early or late, and may round a jump to the sample beside it. */
const peerError = (channels, expected) =>
  Math.min(...[-1, 0, 1].map((lag) => errorsOf(channels, expected, FADED_IN, lag).at(-10)));

/** Each way whose samples are right, Bowditch first, with its median time; and those of an empty patch and of one operation. */
async function race(name, peers) {
  const { patch, formula } = WORKLOADS[name];
  const next = formula();
  const expected = Array.from({ length: CHECKED }, (_, i) => next(i));
  const ours = await startBowditch(patch);
  const error = errorsOf(ours.render(CHECKED), expected, 0, 0).at(-1);
  check(error < OURS, `Bowditch is ${error} from the formula for ${name}.`);
  const runs = [{ peer: 'Bowditch', way: '', player: ours, error }];
  for (const [peer, waysOf] of peers) {
    const ways = waysOf(name);
    for (const [way, start] of ways) {
      const player = await start();
      const error = peerError(await player.render(CHECKED), expected);
      if (error < THEIRS) runs.push({ peer, way, player, error });
      else console.log(`Not timed: ${peer} ${way} is ${error.toPrecision(2)} from the formula for ${name}.`);
    }
    check(ways.length === 0 || runs.at(-1).peer === peer, `${peer} is wrong in every way for ${name}.`);
  }

  const gauges = [await startBowditch('(0, 0)'), await startPeak()];
  const medians = await takeTurns([...runs.map(({ player }) => player), ...gauges], TURN);
  const [host, operation] = medians.slice(runs.length);
  return { runs: runs.map((run, i) => ({ ...run, median: medians[i] })), host, operation };
}

const chosen = (setting, all) => process.env[setting]?.split(',') ?? Object.keys(all);

export async function timeSamples() {
  const webAudio = await openWebAudio();
  const all = {
    Faust: faustWays,
    Elementary: elementaryWays,
    kabelsalat: kabelsalatWays,
    'Web Audio': webAudio.ways,
  };
  const peers = chosen('PEERS', all).map((peer) => [peer, all[peer]]);
  const [rows, limits] = [{}, {}];
  try {
    for (const name of chosen('WORKLOADS', WORKLOADS)) {
      const { runs, host, operation } = await race(name, peers);
      const [ours, ...others] = runs;
      const operations = await countOperations(WORKLOADS[name].patch);
      limits[WORKLOADS[name].title] = {
        'empty patch, ns': rounded(host),
        'the rest, ns': rounded(ours.median - host),
        'its vector operations': rounded(operations),
        'their least time, ns': rounded(operations * operation),
        'share of the limit': rounded((operations * operation) / (ours.median - host)),
      };
      others.sort((first, second) => first.median - second.median);
      const bestOf = (peer) => others.find((run) => run.peer === peer)?.median;
      rows[WORKLOADS[name].title] = {
        Bowditch: rounded(ours.median),
        ...Object.fromEntries(peers.map(([peer]) => [peer, bestOf(peer) ? rounded(bestOf(peer)) : 'cannot'])),
        best: `${others[0].peer} ${others[0].way}`.trim(),
        ratio: rounded(others[0].median / ours.median),
        'our error': Number(ours.error.toPrecision(1)),
        'its error': Number(others[0].error.toPrecision(1)),
      };
    }
  } finally {
    await webAudio.close();
  }
  printTable(`Nanoseconds for a stereo sample. Web Audio is that of Chromium ${webAudio.version}.`, rows);
  printTable('Where the time of a sample goes.', limits);
  const ratios = Object.values(rows).map(({ ratio }) => ratio);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(
    `Against the best peer: a geometric mean of ${rounded(mean)}, and ${Math.min(...ratios)} at the least.`,
  );
}
