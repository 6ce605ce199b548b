import { abs, div, tidy } from '../../graph/arithmetic';
import type { Signal } from '../../graph/signal';
import type { Context } from '../builtin';
import { DEFAULT_FREQ } from '../clock';
import type { WholePatch } from '../kernels/pending';

/** Hertz. A program suits any sample rate, so advice is given for the usual one. */
const USUAL_RATE = 48_000;

interface Need {
  /** In each cycle. */
  readonly samples: number;
  readonly subject: string;
  /** What comes of having fewer, and of having enough. */
  readonly outcome: string;
  readonly gain: string;
}

const counted = (samples: number): string => Math.floor(samples).toLocaleString('en');

/** Down to two figures, so that the advice holds as it is written. */
function roundedDown(hertz: number): number {
  const unit = 10 ** (Math.floor(Math.log10(hertz)) - 1);
  return Number((Math.floor(tidy(hertz / unit)) * unit).toPrecision(2));
}

/** Says what frequency would do, if the cycle has too few samples at its highest pitch, with the controls as written. */
export function warnIfShort(
  { warn, span }: Context,
  { writtenRangeOf }: WholePatch,
  speed: Signal,
  frequency: Signal,
  { samples, subject, outcome, gain }: Need,
): void {
  const highest = (of: Signal, failing: number): number => {
    const [, high] = writtenRangeOf(abs(of));
    return Number.isFinite(high) ? high : failing;
  };
  const pitch = highest(frequency, DEFAULT_FREQ);
  const has = USUAL_RATE / highest(speed, pitch * highest(div(speed, frequency), 1));
  if (has >= samples) return;
  const enough = roundedDown((pitch * has) / samples);
  warn(
    span,
    `${subject} needs ${counted(samples)} samples a cycle and gets ${counted(has)} at 48 kHz, ${outcome}. ` +
      `At ${enough} Hz or less, ${gain}.`,
  );
}
