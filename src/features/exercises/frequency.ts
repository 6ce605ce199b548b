import type { PatchDocument } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import { readFrequency } from './typed-number';
import { type Exercise, times, type Verdict, wrong } from './exercise';
import { cyclesOf, type FrequencyProblem, patchOf, type Tones } from './problem';

/** Relative errors. An answer within TOLERANCE is right, and one within NEAR of a common mistake gets that mistake's hint. */
const [TOLERANCE, NEAR] = [0.001, 0.02];
/** Two tones that are this close, in hertz, are heard as one beating tone. */
const SLOW_BEAT = 10;
/** How far the reference can be tuned either way, and the slider's step, in hertz. */
const [TUNING, STEP] = [3, 0.5];

function judge({ freqX, freqY }: Tones, typed: string): Verdict {
  const value = readFrequency(typed)?.value;
  if (value === undefined || value <= 0)
    return { mark: 'unread', remark: 'Give a frequency in hertz, as a number above 0.' };
  const isNear = (frequency: number, share: number): boolean => Math.abs(value / frequency - 1) <= share;
  const way = value > freqY ? 'high' : 'low';
  if (isNear(freqY, TOLERANCE)) return { mark: 'right', remark: `Y is at ${freqY} Hz.` };
  if (Math.abs(value - freqY) <= SLOW_BEAT)
    return wrong(
      `Close, but too ${way}: played beside the hidden tone, yours would beat slowly. ` +
        `Work from the frequency of X at which the figure stands quite still.`,
    );
  if (isNear((freqX * freqX) / freqY, NEAR))
    return wrong(
      'The ratio is upside down. Each cycle of Y touches the top edge once, and each cycle of X touches the side once.',
    );
  if (isNear(freqX, NEAR))
    return wrong(
      'That is the reference, on X. If Y were at the same frequency, the figure would be an ellipse or a line.',
    );
  return wrong(
    `Too ${way}. With the figure still, count its touches on the top edge and on one side: they are in the ratio of Y to X.`,
  );
}

export function frequencyExercise({ tones, reference }: FrequencyProblem): Exercise {
  const [p, q] = cyclesOf(tones);
  const tunable = reference !== tones.freqX;
  const at = (freqX: number): PatchDocument => ({
    text: patchOf(
      { ...tones, freqX },
      tunable ? { freqX: [reference - TUNING, reference + TUNING, STEP] } : {},
    ),
    files: NO_FILES,
  });
  const fixed = `X is a reference tone of ${tones.freqX} Hz, and the figure stands still. What is the frequency of Y?`;
  return {
    kind: 'frequency',
    question: tunable
      ? 'X is a reference tone. Tune it until the figure stands still. What is the frequency of Y?'
      : fixed,
    start: at(reference),
    solved: at(tones.freqX),
    directed: false,
    field: { label: 'Frequency of Y', unit: 'Hz' },
    paper: { question: fixed, blanks: [['Y', 'Hz']] },
    answer: `${tones.freqY} Hz`,
    working: `It touches the top ${times(q)} and the side ${times(p)}, so Y is ${tones.freqX} Hz × ${q} / ${p}.`,
    judge: (typed) => judge(tones, typed),
  };
}
