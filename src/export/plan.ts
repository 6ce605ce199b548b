import { ILDA_LIMIT } from '../formats/ilda';
import type { WavFormat } from '../formats/wav';
import type { Extent, Layout } from './sample-source';

/** Each is also the extension of its files. */
export const FORMATS = ['wav', 'png', 'mp4', 'webm', 'gif', 'svg', 'ild'] as const;
export type ExportFormat = (typeof FORMATS)[number];

/** Pixels along a side. */
export const SIZES = [16, 4096] as const;
/** 9:16, for phones. */
export const UPRIGHT = [1080, 1920] as const;
export const FRAME_RATES = [1, 240] as const;
/** Seconds in ten years. */
export const MAX_TIME = 315_360_000;

/** Browsers play a GIF's delay of less than 2 hundredths as 10. */
const FASTEST_GIF = 50;
/** A drawing is made from all its samples at once. */
const MOST_PLOTTED = 2 ** 22;

/** Where a format differs from the usual. 30,000 points a second is what laser scanners are rated at. */
const USUAL: Partial<Record<ExportFormat, { rate?: number; fps?: number }>> = {
  gif: { fps: 25 },
  svg: { rate: 192_000 },
  ild: { rate: 30_000, fps: 30 },
};

/** An export, fully stated. Times are in seconds. A PNG shows the screen at the end of the span. */
export interface ExportPlan {
  readonly format: ExportFormat;
  readonly start: number;
  readonly seconds: number;
  readonly rate: number;
  readonly channels: Layout;
  readonly bits: WavFormat['bits'];
  readonly dither: boolean;
  readonly size: readonly [width: number, height: number];
  readonly fps: number;
}

export type Wishes = { readonly [Key in keyof ExportPlan]?: ExportPlan[Key] | undefined } & Pick<
  ExportPlan,
  'format'
>;

/** An export that cannot be made, with the reason in the user's words. */
export class ExportError extends Error {
  override readonly name = 'ExportError';
}

/** Whether the scope draws it, which takes a browser. */
export const isPicture = (format: ExportFormat): boolean => ['png', 'mp4', 'webm', 'gif'].includes(format);

/** What its sound is made of, if it has any. */
export const soundOf = ({ format, channels }: ExportPlan): Layout | undefined =>
  ['wav', 'mp4', 'webm'].includes(format) ? channels : undefined;

/** Whether it shows one moment. */
export const isStill = (format: ExportFormat): boolean => format === 'png' || format === 'svg';

export const frameCount = ({ seconds, fps }: ExportPlan): number =>
  Math.max(1, Math.ceil(seconds * fps - 1e-6));

function usualSeconds({ format, start }: Wishes, left: number | undefined): number {
  if (format === 'png') return start === undefined ? Math.min(1, left ?? 1) : 0;
  return format === 'svg' ? Math.min(0.1, left ?? 0.1) : (left ?? 5);
}

/** What a plan takes from a patch. */
export interface PatchTiming {
  /** The rate that it is played at. */
  readonly rate?: number | undefined;
  /** When its `arrange` ends. Unlike a sound file it can be played past that, as for the tail of a reverb. */
  readonly seconds?: number | undefined;
}

/** Fills in what was not asked for. Throws an ExportError if the format cannot hold the result. */
export function planExport(wishes: Wishes, extent?: Extent, patch: PatchTiming = {}): ExportPlan {
  const { format, start = 0, channels = 'mix', bits = 32, dither = false, size = [1080, 1080] } = wishes;
  const runsToEnd = wishes.seconds === undefined && !isStill(format);
  const length = extent ? extent.frames / extent.rate : runsToEnd ? patch.seconds : undefined;
  if (length !== undefined && (extent ? start > length : start >= length))
    throw new ExportError(`It is ${Number(length.toPrecision(6))} s long, so nothing starts at ${start} s.`);
  const { seconds = usualSeconds(wishes, length === undefined ? undefined : length - start) } = wishes;
  const { rate = USUAL[format]?.rate ?? extent?.rate ?? patch.rate ?? 48_000 } = wishes;
  const { fps = USUAL[format]?.fps ?? 60 } = wishes;
  const plan = { format, start, seconds, rate, channels, bits, dither, size, fps };
  const fault = faultIn(plan);
  if (fault) throw new ExportError(fault);
  return plan;
}

function faultIn(plan: ExportPlan): string | undefined {
  const { format, seconds, rate, size, fps } = plan;
  if (!(seconds <= MAX_TIME)) return 'It is over ten years long. Give a shorter length.';
  if (plan.dither && (format !== 'wav' || plan.bits === 32)) return 'Dither is for a WAV of 16 or 24 bits.';
  if (format !== 'wav' && format !== 'png' && Math.round(seconds * rate) === 0)
    return 'There is nothing to draw in so short a time.';
  if ((format === 'mp4' || format === 'webm') && size.some((side) => side % 2 === 1))
    return `A video needs an even width and height, such as ${size.map((side) => side + (side % 2)).join('x')}.`;
  if (format === 'gif' && fps > FASTEST_GIF) return `A GIF can show at most ${FASTEST_GIF} frames a second.`;
  if (format === 'svg' && seconds * rate > MOST_PLOTTED)
    return `A drawing can cover at most ${Math.floor(MOST_PLOTTED / rate)} s at this rate.`;
  if (format === 'ild' && frameCount(plan) > ILDA_LIMIT)
    return `An ILDA file holds ${ILDA_LIMIT} frames, which is ${Math.floor(ILDA_LIMIT / fps)} s at this frame rate.`;
  if (format === 'ild' && rate / fps > ILDA_LIMIT)
    return (
      `An ILDA frame holds ${ILDA_LIMIT} points, and these would have ${Math.ceil(rate / fps)}. ` +
      `Lower the rate, or raise the frame rate.`
    );
  return undefined;
}
