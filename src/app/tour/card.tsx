import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Patch } from '../patch';
import { Tool } from '../views/tool';
import { goToStep } from './state';
import { TOUR } from './steps';

export function TourCard({ patch, index }: { patch: Patch; index: number }): VNode {
  const next = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => next.current?.focus(), []);
  return (
    <section class="screen-bar tour" aria-label="Tour">
      <p role="status">
        <b>
          {index + 1} of {TOUR.length}
        </b>{' '}
        {TOUR[index]!.words}
      </p>
      <button type="button" class="tool onward" ref={next} onClick={() => goToStep(patch, index + 1)}>
        {index + 1 < TOUR.length ? 'Next' : 'Finish'}
      </button>
      <Tool name="Leave the tour" icon="close" onClick={() => goToStep(patch, TOUR.length)} />
    </section>
  );
}
