import { abs, div, tidy } from '../../graph/arithmetic';
import type { Signal } from '../../graph/signal';
import { type Diagnostic, locate, spanOf, warning } from '../../syntax/diagnostic';
import type { Context, SampleNeed } from '../builtin';
import { DEFAULT_FREQ } from '../clock';
import type { WholePatch } from '../kernels/pending';

/** Hertz. A program's own warnings are for this rate. */
const USUAL_RATE = 48_000;

const counted = (samples: number): string => Math.floor(samples).toLocaleString('en');

/** Down to two figures, so that the advice holds as it is written. */
function roundedDown(hertz: number): number {
  const unit = 10 ** (Math.floor(Math.log10(hertz)) - 1);
  return Number((Math.floor(tidy(hertz / unit)) * unit).toPrecision(2));
}

function shortfall(
  { samples, speed, pitch, subject, outcome, gain }: SampleNeed,
  rate: number,
): string | undefined {
  const has = rate / speed;
  if (has >= samples) return undefined;
  return (
    `${subject} needs ${counted(samples)} samples a cycle and gets ${counted(has)} at ${rate / 1000} kHz, ${outcome}. ` +
    `At ${roundedDown((pitch * has) / samples)} Hz or less, ${gain}.`
  );
}

/** Says what frequency would do, if the cycle has too few samples at its highest pitch, with the controls as written. */
export function warnIfShort(
  { warn, need, span }: Context,
  { writtenRangeOf }: WholePatch,
  speed: Signal,
  frequency: Signal,
  wanted: Pick<SampleNeed, 'samples' | 'subject' | 'outcome' | 'gain'>,
): void {
  const highest = (of: Signal, failing: number): number => {
    const [, high] = writtenRangeOf(abs(of));
    return Number.isFinite(high) ? high : failing;
  };
  const pitch = highest(frequency, DEFAULT_FREQ);
  const found = {
    ...wanted,
    ...spanOf(span),
    pitch,
    speed: highest(speed, pitch * highest(div(speed, frequency), 1)),
  };
  need(found);
  const message = shortfall(found, USUAL_RATE);
  if (message) warn(span, message);
}

/** A program's warnings, with those about detail worded for the sample rate that it is played at. */
export function warningsAt(
  {
    warnings,
    needs,
    texts,
  }: {
    readonly warnings: readonly Diagnostic[];
    readonly needs: readonly SampleNeed[];
    readonly texts?: ReadonlyMap<string, string> | undefined;
  },
  text: string,
  rate: number,
): Diagnostic[] {
  const usual = new Set(needs.map((need) => shortfall(need, USUAL_RATE)));
  const short = needs.flatMap((need) => {
    const message = shortfall(need, rate);
    return message ? warning(need, message) : [];
  });
  return locate(text, [...warnings.filter(({ message }) => !usual.has(message)), ...short], texts);
}
