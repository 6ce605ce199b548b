/** Samples that the kernel reads on each side of a stroke. */
export const REACH = 8;
export const TAPS = 2 * REACH;

/** Kaiser's β. With 16 taps, 8 keeps the error near 1e-4 up to a third of the sample rate. */
const BETA = 8;

/** The modified Bessel function I₀, by its power series. */
function bessel(x: number): number {
  let [sum, term] = [1, 1];
  for (let n = 1; term > 1e-14 * sum; n++) {
    term *= (x / (2 * n)) ** 2;
    sum += term;
  }
  return sum;
}

function windowedSinc(t: number): number {
  const sinc = t === 0 ? 1 : Math.sin(Math.PI * t) / (Math.PI * t);
  return sinc * bessel(BETA * Math.sqrt(1 - (t / REACH) ** 2));
}

const tables = new Map<number, Float64Array>();

/**
 * Weights for the points j/steps of the way along a stroke, for j from 0 to steps: one row of TAPS each.
 * The stroke starts at tap REACH − 1. A row sums to 1, so that a still beam stays still.
 */
export function sincWeights(steps: number): Float64Array {
  let table = tables.get(steps);
  if (table) return table;
  table = new Float64Array((steps + 1) * TAPS);
  for (let step = 0; step <= steps; step++) {
    const row = Array.from({ length: TAPS }, (_, tap) => windowedSinc(tap - (REACH - 1) - step / steps));
    const sum = row.reduce((total, weight) => total + weight);
    table.set(
      row.map((weight) => weight / sum),
      step * TAPS,
    );
  }
  tables.set(steps, table);
  return table;
}
