import { type ReadonlySignal, useSignal, useSignalEffect } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { PatchDocument } from '../../../document/patch';
import { Figure } from '../../../playback/figure';
import { Bar } from '../../../ui/figure/bar';
import { FigureScreen } from '../../../ui/figure/screen';
import { Sliders } from '../../../ui/figure/sliders';
import { describeFigure } from '../description';
import type { Exercise, Verdict } from '../exercise';
import { SampledFigure } from '../sampled-figure';
import { messageOf } from '../set';
import { Arrows, Axes } from './plot';

/** The right answer is offered after this many wrong ones. */
const TRIES = 2;
const OPENINGS: Readonly<Record<Verdict['mark'], string>> = {
  right: 'Right.',
  wrong: 'Not yet.',
  unread: '',
};

interface Props {
  readonly exercise: Exercise;
  /** A hook that puts the bench's named parts on a figure. */
  readonly useBench: (
    figure: Figure,
    parts: string | undefined,
  ) => { attached?: { over(running: boolean): VNode; under: VNode } };
  readonly onSolved: () => void;
  /** Absent on the last exercise. */
  readonly onNext: (() => void) | undefined;
}

function Target({ exercise, beside }: { exercise: Exercise; beside: LiveFigure }): VNode {
  const target = useLiveFigure(exercise.solved);
  // One button pauses both.
  useSignalEffect(() => (beside.figure.still.value ? target.figure.pause() : target.figure.animate()));
  return (
    <div>
      <p class="caption">Target</p>
      <LiveFigureScreen live={target} name="Target" directed={exercise.directed} />
    </div>
  );
}

/** One exercise: its figure, the learner's answer, and the feedback. */
export function Task({ exercise, useBench, onSolved, onNext }: Props): VNode {
  const { kind, question, field, directed } = exercise;
  const own = useLiveFigure(exercise.start);
  const { attached } = useBench(own.figure, kind === 'phase' ? 'cursors' : undefined);
  const entry = useRef<HTMLInputElement>(null);
  const verdict = useSignal<Verdict | undefined>(undefined);
  const misses = useSignal(0);
  const revealed = useSignal(false);
  const done = verdict.value?.mark === 'right' || revealed.value;

  const check = async (): Promise<void> => {
    // Emptied first, so that a screen reader repeats a remark that is the same as the last.
    verdict.value = undefined;
    try {
      verdict.value = await exercise.judge(entry.current?.value ?? own.figure.doc.text.peek());
    } catch (error) {
      verdict.value = { mark: 'unread', remark: messageOf(error) };
    }
    if (verdict.value.mark === 'wrong') misses.value++;
    if (verdict.value.mark === 'right' && !revealed.value) onSolved();
  };
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    void check();
  };

  return (
    <form class="task" onSubmit={submit}>
      <p>
        <Axes>{question}</Axes>
      </p>
      <div class={field ? 'embed' : 'embed pair'}>
        <div class="screens">
          {!field && <Target exercise={exercise} beside={own} />}
          <div>
            {!field && <p class="caption">Yours</p>}
            <LiveFigureScreen live={own} name={field ? 'Figure' : 'Yours'} directed={directed}>
              {attached?.over(true)}
            </LiveFigureScreen>
          </div>
        </div>
        <Sliders figure={own.figure} />
        {attached?.under}
        <Bar figure={own.figure} query={done ? '' : undefined} />
      </div>
      <p class="spoken" role="status" aria-label="Your figure">
        {own.sampled.value && wordsFor(own, directed)}
      </p>
      <div class="answer">
        {field && (
          <label>
            <span>
              <Axes>{field.label}</Axes>
            </span>
            <input ref={entry} type="text" autocomplete="off" />
            {field.unit}
          </label>
        )}
        <button class={done ? 'push' : 'push lit'}>Check</button>
        {misses.value >= TRIES && verdict.value?.mark !== 'right' && (
          <button type="button" class="push" onClick={() => (revealed.value = true)}>
            Show the answer
          </button>
        )}
        {done && onNext && (
          <button type="button" class="push lit" onClick={onNext}>
            Next exercise
          </button>
        )}
      </div>
      <div role="status" aria-label="Verdict">
        {verdict.value && (
          <p class={`notice ${verdict.value.mark === 'right' ? 'right' : 'warning'}`}>
            <strong>{OPENINGS[verdict.value.mark]}</strong> <Axes>{verdict.value.remark}</Axes>
          </p>
        )}
        {done && (
          <p class="working">
            <Axes>{`${revealed.value ? `The answer is ${exercise.answer}. ` : ''}${exercise.working}`}</Axes>
          </p>
        )}
      </div>
    </form>
  );
}

/** A slider must rest for this many milliseconds before its figure is sampled, because sampling takes longer than a frame. */
const REST = 250;

/** A live figure, and its samples once its sliders have come to rest. */
export interface LiveFigure {
  readonly figure: Figure;
  readonly sampled: ReadonlySignal<SampledFigure | undefined>;
}

export function useLiveFigure(patch: PatchDocument): LiveFigure {
  const figure = useMemo(() => new Figure(), []);
  const sampled = useSignal<SampledFigure | undefined>(undefined);
  useEffect(() => figure.open(patch), [figure, patch]);
  useEffect(() => () => figure.hush(), [figure]);
  useSignalEffect(() => {
    const loaded = figure.patch.loaded.value;
    sampled.value = undefined;
    const timer = loaded && setTimeout(() => (sampled.value = new SampledFigure(loaded.program)), REST);
    return () => clearTimeout(timer);
  });
  return { figure, sampled };
}

export const wordsFor = ({ sampled }: LiveFigure, directed: boolean): string =>
  sampled.value ? describeFigure(sampled.value, directed) : 'The figure is changing.';

interface ScreenProps {
  readonly live: LiveFigure;
  readonly name: string;
  readonly directed: boolean;
  readonly children?: ComponentChildren;
}

export function LiveFigureScreen({ live, name, directed, children }: ScreenProps): VNode {
  const sampled = live.sampled.value;
  return (
    <FigureScreen
      figure={live.figure}
      running
      description={`${name}. ${wordsFor(live, directed)}`}
      failure={undefined}
    >
      {directed && sampled && <Arrows sampled={sampled} />}
      {children}
    </FigureScreen>
  );
}
