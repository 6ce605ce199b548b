import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Patch } from '../../build/live-patch';
import { Tool } from '../../ui/tool';
import './card.css';
import { goToStep, tourStep } from './state';
import { TOUR } from './steps';

/** The step of the tour that is showing, if one is. */
export function TourCard({ patch }: { patch: Patch }): VNode | null {
  const index = tourStep.value;
  const next = useRef<HTMLButtonElement>(null);
  const showing = index !== undefined;
  useLayoutEffect(() => next.current?.focus(), [showing]);
  if (!showing) return null;
  return (
    <section class="tour" aria-label="Tour">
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
