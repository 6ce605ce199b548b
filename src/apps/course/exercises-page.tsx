// The script of learn/exercises.html.
import { useSignal } from '@preact/signals';
import { render, type VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useBench } from '../../features/bench/use-on-figure';
import { writeAddress } from '../../features/exercises/address';
import { TITLES } from '../../features/exercises/exercise';
import { Chooser, type Chosen } from '../../features/exercises/views/chooser';
import { Task } from '../../features/exercises/views/task';

function Exercises({ address, exercises }: Chosen): VNode {
  const first = exercises.findIndex(({ kind }) => kind === address.kind);
  const current = useSignal(Math.max(first, 0));
  const solved = useSignal<ReadonlySet<number>>(new Set());
  const heading = useRef<HTMLHeadingElement>(null);
  const index = current.value;
  const go = (to: number): void => {
    current.value = to;
    heading.current?.focus();
  };
  const several = exercises.length > 1;
  return (
    <>
      {several && (
        <div class="steps" role="group" aria-label="Exercises">
          {exercises.map(({ kind }, i) => (
            <button
              key={i}
              type="button"
              class={solved.value.has(i) ? 'solved' : undefined}
              aria-label={`${i + 1}: ${TITLES[kind]}${solved.value.has(i) ? ', solved' : ''}`}
              aria-current={i === index}
              onClick={() => go(i)}
            >
              {solved.value.has(i) ? '✓' : i + 1}
            </button>
          ))}
        </div>
      )}
      <h2 ref={heading} tabIndex={-1}>
        {several && `${index + 1}. `}
        {TITLES[exercises[index]!.kind]}
      </h2>
      <Task
        key={index}
        exercise={exercises[index]!}
        useBench={useBench}
        onSolved={() => (solved.value = new Set([...solved.value, index]))}
        onNext={index + 1 < exercises.length ? () => go(index + 1) : undefined}
      />
      {several && (
        <p class="tally">
          {solved.value.size} of {exercises.length} solved.
        </p>
      )}
    </>
  );
}

render(
  <Chooser>
    {(chosen, form) => (
      <>
        <Exercises key={JSON.stringify(chosen.address)} {...chosen} />
        {form}
        <p class="tally">
          Everyone who opens this page’s address gets the same exercises. They are also{' '}
          <a href={`worksheet.html${writeAddress(chosen.address)}`}>a worksheet to print</a>.
        </p>
      </>
    )}
  </Chooser>,
  document.getElementById('exercises')!,
);
