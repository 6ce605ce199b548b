// The script of learn/worksheet.html.
import { useSignal } from '@preact/signals';
import { render, type VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { writeAddress } from '../../features/exercises/address';
import { describeFigure } from '../../features/exercises/description';
import { type Exercise, TITLES } from '../../features/exercises/exercise';
import { compileInPage } from '../../features/exercises/set';
import { SampledFigure } from '../../features/exercises/sampled-figure';
import { Chooser, type Chosen } from '../../features/exercises/views/chooser';
import { Axes, Plot } from '../../features/exercises/views/plot';
import './worksheet.css';

function Question({ exercise, number }: { exercise: Exercise; number: number }): VNode {
  const { kind, solved, directed, paper } = exercise;
  const sampled = useSignal<SampledFigure | undefined>(undefined);
  useEffect(
    () => void compileInPage(solved).then((program) => (sampled.value = new SampledFigure(program))),
    [sampled, solved],
  );
  return (
    <li>
      <h2>
        {number}. {TITLES[kind]}
      </h2>
      {sampled.value && (
        <Plot
          sampled={sampled.value}
          directed={directed}
          description={describeFigure(sampled.value, directed)}
        />
      )}
      <p>
        <Axes>{paper.question}</Axes>
      </p>
      <p class="blanks">
        {paper.blanks.map(([name, unit]) => (
          <span key={name}>
            <Axes>{name}</Axes> <i /> {unit}
          </span>
        ))}
      </p>
    </li>
  );
}

function Worksheet({ address, exercises, form }: Chosen & { form: VNode }): VNode {
  const withKey = useSignal(false);
  const name = address.link === undefined ? `set “${address.seed}”` : 'this patch';
  return (
    <>
      <div class="unprinted">
        {form}
        <div class="answer">
          <button type="button" class="push lit" onClick={() => print()}>
            Print
          </button>
          <label>
            <input
              type="checkbox"
              onChange={({ currentTarget }) => (withKey.value = currentTarget.checked)}
            />
            With the key
          </label>
          <a href={`exercises.html${writeAddress(address)}`}>Do these on screen</a>
        </div>
      </div>
      <p class="blanks">
        <span class="name">
          Name <i />
        </span>
        <span>Lissajous curves, {name}</span>
      </p>
      {address.link === undefined && (
        <p class="model">
          Each figure is <Axes>X = sizeX sin(2π freqX t + phase) against Y = sizeY sin(2π freqY t)</Axes>. In
          a figure to match, a size that is not asked for is 4 divisions. Arrows show the way that the dot
          goes.
        </p>
      )}
      <ol class="questions">
        {exercises.map((exercise, i) => (
          <Question key={exercise} exercise={exercise} number={i + 1} />
        ))}
      </ol>
      {withKey.value && (
        <section class="answer-key" aria-label="Key">
          <h2>Key to {name}</h2>
          <ol>
            {exercises.map(({ answer, working }, i) => (
              <li key={i}>
                <strong>{answer}.</strong> <Axes>{working}</Axes>
              </li>
            ))}
          </ol>
        </section>
      )}
    </>
  );
}

render(
  <Chooser>{(chosen, form) => <Worksheet {...chosen} form={form} />}</Chooser>,
  document.getElementById('worksheet')!,
);
