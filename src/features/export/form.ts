import {
  ExportError,
  type ExportFormat,
  type ExportPlan,
  isStill,
  MAX_TIME,
  type PatchTiming,
  planExport,
  type Wishes,
} from '../../export/plan';
import type { Extent } from '../../export/sample-source';

/** What has been filled in for one format. A time is kept as typed, and is blank for the usual one. */
export interface Form extends Pick<Wishes, 'rate' | 'channels' | 'bits' | 'dither' | 'size' | 'fps'> {
  readonly start?: string;
  readonly seconds?: string;
}

export type Field = keyof Form;

/** The fields of each format, in the order shown. */
export const FIELDS: Readonly<Record<ExportFormat, readonly Field[]>> = {
  wav: ['start', 'seconds', 'rate', 'bits', 'dither', 'channels'],
  png: ['start', 'size'],
  mp4: ['start', 'seconds', 'size', 'fps'],
  webm: ['start', 'seconds', 'size', 'fps'],
  gif: ['start', 'seconds', 'size', 'fps'],
  svg: ['start', 'seconds'],
  ild: ['start', 'seconds', 'rate', 'fps'],
};

function timeIn(text: string | undefined, what: string): number | undefined {
  if (!text?.trim()) return undefined;
  const [, minutes = 0, seconds] = /^\s*(?:(\d+):)?(\d+[.,]?\d*|[.,]\d+)\s*s?\s*$/.exec(text) ?? [];
  const time = 60 * Number(minutes) + Number(seconds?.replace(',', '.'));
  if (time <= MAX_TIME) return time;
  throw new ExportError(`The ${what} must be in seconds, as in 2.5, or minutes and seconds, as in 1:30.`);
}

/** Rounding to 24 bits is far under any converter's noise. */
export const mayDither = ({ bits }: Form): boolean => bits === 16;

/** Whether it is a still picture that has been given no time. */
export const isOfNow = (format: ExportFormat, form: Form): boolean => isStill(format) && !form.start?.trim();

/** `now` is the clock of what is playing. Throws an ExportError. */
export function planOf(
  format: ExportFormat,
  form: Form,
  extent: Extent | undefined,
  patch: PatchTiming,
  now: number,
): ExportPlan {
  const start = timeIn(form.start, 'start') ?? (isStill(format) ? now : 0);
  return planExport(
    {
      ...form,
      format,
      start,
      dither: mayDither(form) && form.dither,
      seconds: timeIn(form.seconds, 'length'),
    },
    extent,
    patch,
  );
}

export const ABOUT: Readonly<Record<ExportFormat, { readonly name: string; readonly use: string }>> = {
  mp4: { name: 'MP4', use: 'Video with sound, for posting and for editors.' },
  webm: { name: 'WebM', use: 'Video with sound, for the web.' },
  gif: { name: 'GIF', use: 'A silent loop that plays anywhere.' },
  png: {
    name: 'PNG',
    use: 'A still picture. A patch goes inside it: drop the picture on this page to play it again.',
  },
  wav: { name: 'WAV', use: 'The signal itself, sample for sample, for a real oscilloscope or a mix.' },
  svg: {
    name: 'SVG',
    use: 'The beam’s path as lines on a 200 mm square, for a pen plotter. “Now” is what the screen has just drawn.',
  },
  ild: {
    name: 'ILDA',
    use: 'Frames for a laser projector. A still or slow beam is a hazard there: check it in your player first.',
  },
};

export const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

export function bytes(size: number): string {
  const [unit, scale] = size >= 1e9 ? ['GB', 1e9] : size >= 1e6 ? ['MB', 1e6] : ['kB', 1e3];
  return `${(size / scale).toFixed(size < 10 * scale ? 1 : 0)} ${unit}`;
}
