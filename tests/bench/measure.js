import { setTimeout } from 'node:timers/promises';

export const RATE = 48_000;
export const BLOCK = 128;

export const percentile = (values, share) =>
  values.toSorted((p, q) => p - q)[Math.ceil(share * values.length) - 1];

function nanosecondsOf({ block, nanoseconds }, blocks) {
  if (nanoseconds) return nanoseconds(blocks);
  const began = performance.now();
  for (let i = 0; i < blocks; i++) block();
  return (1e6 * (performance.now() - began)) / (blocks * BLOCK);
}

const ROUNDS = 15;

/**
 * Each player's median time for a sample. They take turns of so many nanoseconds, so a busy moment falls on all alike.
 * The pauses let V8 finish optimising.
 */
export async function takeTurns(players, turn) {
  const times = players.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, player] of players.entries())
      times[i].push(await nanosecondsOf(player, Math.ceil(turn / BLOCK / (times[i].at(-1) ?? 1000))));
    await setTimeout(10);
  }
  return times.map((each) => percentile(each, 0.5));
}

/** The largest difference between two sets of channels. A NaN in either gives NaN. */
export const difference = (channels, others) =>
  Math.max(
    ...channels.map((samples, c) =>
      samples.reduce((worst, v, i) => Math.max(worst, Math.abs(v - others[c][i])), 0),
    ),
  );

export function check(holds, complaint) {
  if (!holds) throw new Error(complaint);
}

export function printTable(title, rows) {
  console.log(`\n${title}`);
  console.table(rows);
}

export const rounded = (value) => Number(value.toPrecision(3));
