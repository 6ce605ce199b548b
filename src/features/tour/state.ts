import { signal } from '@preact/signals';
import type { Patch } from '../../build/live-patch';
import { remembered } from '../../ui/remembered';
import { TOUR } from './steps';

/** The index of the step that is showing. */
export const tourStep = signal<number | undefined>(undefined);
/** Whether the tour has been taken, or turned down. */
export const tourKnown = remembered('tour', (stored) => stored === true);

/** Each step opens a patch as an example does, so the visitor's own is in the history. Past the last, the tour ends. */
export function goToStep(patch: Patch, index: number): void {
  const step = TOUR[index];
  tourKnown.value = true;
  tourStep.value = step && index;
  if (step) patch.open(step.patch);
}
