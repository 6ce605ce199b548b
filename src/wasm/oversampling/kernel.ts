import { REACH } from '../layout';

export interface Filter {
  /** The module's samples for each of the engine's. */
  readonly factor: number;
  readonly kernel: readonly number[];
}

/** Kaiser's window for 120 dB. Over `REACH` samples each way, it falls from 5/12 of the rate to 7/12: 20 to 28 kHz at 48. */
const BETA = 12.4;

/** The modified Bessel function of order 0, by its series. */
function bessel(x: number): number {
  let [sum, term] = [1, 1];
  for (let k = 1; term > sum * 1e-17; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

function windowedSinc(distance: number): number {
  if (Number.isInteger(distance)) return distance === 0 ? 1 : 0;
  const window = bessel(BETA * Math.sqrt(1 - (distance / REACH) ** 2));
  return (window * Math.sin(Math.PI * distance)) / distance;
}

/**
 * Half of a low-pass filter at half the engine's rate: the weights at 0, 1, 2… of the module's samples from its centre.
 * Those that are whole engine samples apart add up to 1, so a constant passes unchanged. Between two of the
 * engine's samples it interpolates, and divided by `factor` it decimates.
 */
export function kernelFor(factor: number): number[] {
  const weights = Array.from({ length: REACH * factor }, (_, i) => windowedSinc(i / factor));
  const sums = Array<number>(factor).fill(0);
  weights.forEach((weight, i) => {
    sums[i % factor]! += weight;
    if (i > 0) sums[(REACH * factor - i) % factor]! += weight;
  });
  return weights.map((weight, i) => weight / sums[i % factor]!);
}
