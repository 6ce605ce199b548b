import { commonFactor } from '../../measure/ratio';

/** x = sizeX sin(2π freqX t + phase) and y = sizeY sin(2π freqY t), in divisions, hertz and degrees. */
export interface Tones {
  readonly freqX: number;
  readonly freqY: number;
  readonly phase: number;
  readonly sizeX: number;
  readonly sizeY: number;
}

export interface MatchProblem {
  readonly kind: 'match';
  readonly tones: Tones;
  /** What the learner has sliders for. */
  readonly free: readonly (keyof Tones)[];
  /** Whether the way that the dot goes round is shown, and counts. */
  readonly directed: boolean;
}

export interface FrequencyProblem {
  readonly kind: 'frequency';
  /** With the reference tuned until the figure stands still. */
  readonly tones: Tones;
  /** The frequency that the reference starts at, in hertz. */
  readonly reference: number;
}

export interface PhaseProblem {
  readonly kind: 'phase';
  readonly tones: Tones;
}

/** The numbers of an exercise, without its words. */
export type Problem = MatchProblem | FrequencyProblem | PhaseProblem;

/** Divisions of the graticule to a unit of signal. */
export const DIVISIONS = 5;

const UNITS: Readonly<Record<keyof Tones, string>> = {
  freqX: 'Hz',
  freqY: 'Hz',
  phase: 'deg',
  sizeX: '',
  sizeY: '',
};

export const spell = (name: keyof Tones, value: number): string => `${value}${UNITS[name]}`;

/** A slider's min, max and step. */
export type SliderLimits = readonly [min: number, max: number, step: number];

export function patchOf(tones: Tones, sliders: Partial<Record<keyof Tones, SliderLimits>> = {}): string {
  const definitions = (Object.keys(UNITS) as (keyof Tones)[]).map((name) => {
    const value = spell(name, tones[name]);
    const [min, max, step] = sliders[name]?.map((each) => spell(name, each)) ?? [];
    return `${name} = ${step ? `slider(${value}, ${min!}, ${max!}, step: ${step})` : value}`;
  });
  return [
    ...definitions,
    '',
    `// The sizes are in divisions, of which there are ${DIVISIONS} to a unit.`,
    `x = sizeX / ${DIVISIONS} * sine(freqX, phase)`,
    `y = sizeY / ${DIVISIONS} * sine(freqY)`,
    'screen(look: "classroom")',
  ].join('\n');
}

/** Cycles of X and of Y in one turn of the figure. */
export function cyclesOf({ freqX, freqY }: Tones): [x: number, y: number] {
  const base = commonFactor(freqX, freqY);
  return [freqX / base, freqY / base];
}
