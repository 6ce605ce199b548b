export const RATE = 48_000;
export const BLOCK = 128;

export const percentile = (values, share) =>
  values.toSorted((p, q) => p - q)[Math.ceil(share * values.length) - 1];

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
