// The types and the known circle that all the checks share.
import { compileShared } from '../../playback/shared-resources';
import type { Program } from '../../wasm/program';

/** `limited` means that it works in part or slowly, or that the browser does not offer it. `failed` means a wrong answer. */
export type CheckResult = 'passed' | 'limited' | 'failed';

export interface Finding {
  readonly verdict: CheckResult;
  readonly text: string;
  /** Details that appear only in the report. */
  readonly facts?: Readonly<Record<string, string | number | boolean | undefined>>;
}

export interface Check {
  readonly name: string;
  /** A check may draw on the canvas, which the user can see. A rejection counts as a failure. */
  run(canvas: HTMLCanvasElement): Promise<Finding>;
}

export const RATE = 48_000;
/** The language promises that samples are this close to their formula. */
export const SAMPLE_TOLERANCE = 1e-5;
const HERTZ = 440;

/** The patch whose samples and picture are known. */
export const circleText = (radius: number): string => `circle(${HERTZ}) * ${radius}`;

/** The greatest distance of any sample from that circle, or NaN if a sample is NaN. `first` is the number of the first sample. */
export function circleError(x: ArrayLike<number>, y: ArrayLike<number>, radius: number, first = 0): number {
  let worst = 0;
  for (let i = 0; i < x.length; i++) {
    const angle = (2 * Math.PI * HERTZ * (first + i)) / RATE;
    worst = Math.max(worst, Math.hypot(x[i]! - radius * Math.cos(angle), y[i]! - radius * Math.sin(angle)));
  }
  return worst;
}

/** Compiles in the same worker that the playground uses. */
export async function compile(text: string): Promise<Program> {
  const { program, problems } = await compileShared({ text, files: new Map() });
  if (!program) throw new Error(problems[0]?.message);
  return program;
}

export const judged = (isRight: boolean, text: string, facts?: Finding['facts']): Finding => ({
  verdict: isRight ? 'passed' : 'failed',
  text,
  facts,
});

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((wake) => setTimeout(wake, milliseconds));

export const median = (values: readonly number[]): number =>
  values.toSorted((first, second) => first - second)[values.length >> 1] ?? NaN;
