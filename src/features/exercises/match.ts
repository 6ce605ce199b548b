import type { PatchDocument } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import { drawTheSame, faultOf } from './compare';
import { allOf, type Compile, type Exercise, oneOf, times, wrong } from './exercise';
import { cyclesOf, type MatchProblem, patchOf, type SliderLimits, type Tones } from './problem';
import { SampledFigure } from './sampled-figure';

const START: Tones = { freqX: 100, freqY: 100, phase: 90, sizeX: 4, sizeY: 4 };
const RANGES: Readonly<Record<keyof Tones, SliderLimits>> = {
  freqX: [100, 600, 100],
  freqY: [100, 600, 100],
  phase: [0, 345, 15],
  sizeX: [1, 5, 0.5],
  sizeY: [1, 5, 0.5],
};
const UNITS: Readonly<Record<keyof Tones, string>> = {
  freqX: 'Hz',
  freqY: 'Hz',
  phase: '°',
  sizeX: 'div',
  sizeY: 'div',
};

/** Judges the text of a learner's figure by what it draws. `advise` says where to look when only the shape is off. */
export function judgeAgainst(
  target: PatchDocument,
  { directed, compile, advise }: { directed: boolean; compile: Compile; advise: (text: string) => string },
): Exercise['judge'] {
  return async (text) => {
    const [wanted, drawn] = [
      new SampledFigure(await compile(target)),
      new SampledFigure(await compile({ ...target, text })),
    ];
    return drawTheSame(wanted, drawn, directed)
      ? { mark: 'right', remark: 'That draws the same figure.' }
      : wrong(faultOf(wanted, drawn, advise(text)));
  };
}

/**
 * Every phase that draws the figure. Starting one cycle of Y later changes the phase by 360°/q.
 * Unless the direction counts, the figure can also be drawn backward, mirrored in time about a crest of Y.
 */
export function phasesOf({ tones, directed }: MatchProblem): number[] {
  const [p, q] = cyclesOf(tones);
  const firsts = directed ? [tones.phase] : [tones.phase, 180 - (180 * p) / q - tones.phase];
  const all = firsts.flatMap((first) => Array.from({ length: q }, (_, k) => first + (360 * k) / q));
  return [...new Set(all.map((phase) => ((phase % 360) + 360) % 360))].sort((a, b) => a - b);
}

export function matchExercise(problem: MatchProblem, compile: Compile): Exercise {
  const { tones, free, directed } = problem;
  const [p, q] = cyclesOf(tones);
  const ranges = Object.fromEntries(free.map((name) => [name, RANGES[name]]));
  const solved = { text: patchOf(tones, ranges), files: NO_FILES };
  const way = directed ? ', with its dot going the same way' : '';
  const setting = (name: keyof Tones): string =>
    name === 'phase'
      ? `phase ${oneOf(phasesOf(problem).map((phase) => `${phase}°`))}`
      : `${name} ${tones[name]} ${UNITS[name]}`;
  const advise = (): string => 'Change the phase, and watch where the figure touches its top edge.';
  return {
    kind: 'match',
    question: `Move the sliders until your figure is the target${way}.`,
    start: { text: patchOf(START, ranges), files: NO_FILES },
    solved,
    directed,
    paper: {
      question: `Give settings that draw this${way}.`,
      blanks: free.map((name) => [name, UNITS[name]]),
    },
    answer: allOf(free.map(setting)),
    working:
      p === q
        ? 'The sizes are how far it reaches from the middle. It rises through the X axis at sizeX × sin(phase).'
        : `It touches the side ${times(p)} and the top ${times(q)}, so X : Y is ${p} : ${q}. Any frequencies in that ratio will do.`,
    judge: judgeAgainst(solved, { directed, compile, advise }),
  };
}
