import { ExportError, type Format, MAX_TIME, type Plan, planExport, type Wishes } from '../../export/plan';
import type { Extent } from '../../export/sample-source';

/** What has been filled in for one format. A time is kept as typed, and is blank for the usual one. */
export interface Form extends Pick<Wishes, 'rate' | 'channels' | 'bits' | 'size' | 'fps'> {
  readonly start?: string;
  readonly seconds?: string;
}

export type Field = keyof Form;

/** The fields of each format, in the order shown. */
export const FIELDS: Readonly<Record<Format, readonly Field[]>> = {
  wav: ['start', 'seconds', 'rate', 'bits', 'channels'],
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

/** A still picture shows the moment `now` unless told. Throws an ExportError. */
export function planOf(format: Format, form: Form, extent: Extent | undefined, now: number): Plan {
  const still = format === 'png' || format === 'svg';
  const start = timeIn(form.start, 'start') ?? (still ? now : 0);
  return planExport({ ...form, format, start, seconds: timeIn(form.seconds, 'length') }, extent);
}
