import { batch, signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { OpenDocument } from '../../document/document';
import { FIRST_PATCH } from '../../document/first-patch';
import { OpenPatch } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import { Tool } from '../../ui/tool';
import { remembered } from '../../ui/web-storage';
import { TOUR } from './steps';
import './tour.css';

/** The patches that the tour has opened, by step. Its card shows only over one of them. */
const steps = signal<ReadonlyMap<OpenPatch, number>>(new Map());
/** Whether the tour has been taken, or turned down. */
const known = remembered('tour', (stored) => stored === true);

/** Opens a step's patch like an example, so the visitor's own patch stays in the history. An index past the last step ends the tour. */
export function goToStep(doc: OpenDocument, index: number): void {
  const step = TOUR[index];
  const patch = step && new OpenPatch({ text: step.patch, files: NO_FILES }, 'example');
  known.value = true;
  batch(() => {
    steps.value = patch ? new Map(steps.peek()).set(patch, index) : new Map();
    if (patch) doc.open(patch);
  });
}

/** Offers the tour to a visitor who has not seen it, and has not edited the first patch. */
export function TourOffer({ doc }: { doc: OpenDocument }): VNode | null {
  if (known.value || doc.text.value !== FIRST_PATCH) return null;
  return (
    <>
      <button type="button" class="tool accented" onClick={() => goToStep(doc, 0)}>
        Take the tour
      </button>
      <Tool name="No tour" icon="close" onClick={() => (known.value = true)} />
    </>
  );
}

export function TourCard({ doc }: { doc: OpenDocument }): VNode | null {
  const index = steps.value.get(doc.patch.value);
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
      <button type="button" class="tool accented" ref={next} onClick={() => goToStep(doc, index + 1)}>
        {index + 1 < TOUR.length ? 'Next' : 'Finish'}
      </button>
      <Tool name="Leave the tour" icon="close" onClick={() => goToStep(doc, TOUR.length)} />
    </section>
  );
}
