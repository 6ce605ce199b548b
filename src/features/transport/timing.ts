import type { Signal } from '@preact/signals';
import type { Cue } from '../../engine/engine';
import { remembered } from '../../ui/remembered';

/** When typing reaches the sound: what sends it, and what it then waits for. */
export interface Timing {
  readonly trigger: 'typing' | 'key';
  readonly cue: Cue;
}

/** The first is the default. */
export const TIMINGS: readonly Timing[] = (['typing', 'key'] as const).flatMap((trigger) =>
  (['now', 'beat', 'bar'] as const).map((cue) => ({ trigger, cue })),
);

export function rememberedTiming(): Signal<Timing> {
  return remembered('timing', (stored) => {
    const { trigger, cue } = (stored ?? {}) as Partial<Timing>;
    return TIMINGS.find((timing) => timing.trigger === trigger && timing.cue === cue) ?? TIMINGS[0]!;
  });
}
