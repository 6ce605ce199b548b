import { useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Figure } from '../../../playback/figure';
import { Bar } from '../../../ui/figure/bar';
import { Sliders } from '../../../ui/figure/sliders';
import { messageOf } from '../compile';
import type { Exercise, Verdict } from '../exercise';
import { Axes } from './axes';
import { type Specimen, SpecimenGlass, useSpecimen, wordsFor } from './specimen';

/** Wrong answers after which the right one is offered. */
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

function Target({ exercise, beside }: { exercise: Exercise; beside: Specimen }): VNode {
  const target = useSpecimen(exercise.solved);
  // One button pauses both.
  useSignalEffect(() => (beside.figure.still.value ? target.figure.pause() : target.figure.animate()));
  return (
    <div>
      <p class="caption">Target</p>
      <SpecimenGlass specimen={target} name="Target" directed={exercise.directed} />
    </div>
  );
}

/** One exercise: its figure, the learner's answer, and what is said to that. */
export function Task({ exercise, useBench, onSolved, onNext }: Props): VNode {
  const { kind, question, field, directed } = exercise;
  const own = useSpecimen(exercise.start);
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
        <div class="glasses">
          {!field && <Target exercise={exercise} beside={own} />}
          <div>
            {!field && <p class="caption">Yours</p>}
            <SpecimenGlass specimen={own} name={field ? 'Figure' : 'Yours'} directed={directed}>
              {attached?.over(true)}
            </SpecimenGlass>
          </div>
        </div>
        <Sliders figure={own.figure} />
        {attached?.under}
        <Bar figure={own.figure} query={done ? '' : undefined} />
      </div>
      <p class="spoken" role="status" aria-label="Your figure">
        {own.sight.value && wordsFor(own, directed)}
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
          <p class={`remark ${verdict.value.mark === 'right' ? 'right' : 'warning'}`}>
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
