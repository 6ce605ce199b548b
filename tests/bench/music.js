// Nanoseconds a sample for voices and a reverb, beside Faust. WORKLOADS=voices runs only some.
import { BLOCK, check, difference, printTable, RATE, rounded, takeTurns } from './measure.js';
import { MUSIC } from './music-workloads.js';
import { startFaust } from './peers/faust.js';
import { startBowditch } from './samples.js';

/** Long enough for every voice to be taken three times. */
const CHECKED = 2400 * BLOCK;
/**
 * Of the peak. In float64 the two must agree throughout. Faust's float32 phases drift, which at the edge of a sawtooth is
 * soon a large difference, so those are held to less and for less long.
 */
const PRECISIONS = {
  float64: { flags: '-ftz 0 -double', tolerance: 1e-4, samples: CHECKED },
  float32: { flags: '-ftz 0', tolerance: 2e-2, samples: 200 * BLOCK },
};
/** Nanoseconds that each has in a round. For Bowditch that is many notes, so their onsets count. */
const TURN = 40e6;
const LEAST = 2;

async function startConducted(code, flags, conduct) {
  const { block, outputs, set } = await startFaust(code, flags);
  let position = 0;
  const next = () => {
    conduct?.(set, position);
    block();
    position += BLOCK;
  };
  return {
    block: next,
    render(count) {
      const channels = outputs().map(() => new Float32Array(count));
      for (let done = 0; done < count; done += BLOCK) {
        next();
        channels.forEach((channel, i) => channel.set(outputs()[i], done));
      }
      return channels;
    },
  };
}

export async function timeMusic() {
  const rows = {};
  for (const name of process.env.WORKLOADS?.split(',') ?? Object.keys(MUSIC)) {
    const { title, patch, faust, conduct } = MUSIC[name];
    const ours = await startBowditch(patch, { fit: false });
    const expected = ours.render(CHECKED);
    const peak = expected[0].reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    check(peak > 0.1, `${name} is nearly silent.`);
    const ways = [];
    for (const [way, code] of Object.entries(faust)) {
      for (const [precision, { flags, tolerance, samples }] of Object.entries(PRECISIONS)) {
        const player = await startConducted(code, flags, conduct);
        const error = difference(player.render(samples), expected) / peak;
        check(error < tolerance, `Faust (${way}, ${precision}) is ${error} from Bowditch for ${name}.`);
        ways.push({ name: `${way}, ${precision}`, player, error, precision });
      }
    }
    const players = [await startBowditch(patch), ...ways.map(({ player }) => player)];
    const [time, ...times] = await takeTurns(players, TURN);
    const best = Math.min(...times);
    const exact = ways.filter(({ precision }) => precision === 'float64');
    rows[title] = {
      Bowditch: rounded(time),
      Faust: rounded(best),
      'its best way': ways[times.indexOf(best)].name,
      ratio: rounded(best / time),
      'difference in float64': Number(Math.max(...exact.map(({ error }) => error)).toPrecision(1)),
    };
  }
  printTable(`Nanoseconds for a stereo sample of music at ${RATE / 1000} kHz`, rows);
  for (const [title, { ratio }] of Object.entries(rows))
    check(ratio >= LEAST, `${title} is under ${LEAST} times as fast as Faust.`);
}
