// What the page remembers of how to play.
import type { Signal } from '@preact/signals';
import { RATES, USUAL_RATE } from '../../audio/rates';
import type { Timing } from '../../build/live-patch';
import { remembered } from '../../ui/web-storage';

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

/** Hertz. */
export const rememberedRate = (): Signal<number> =>
  remembered('rate', (stored): number => RATES.find((rate) => rate === stored) ?? USUAL_RATE);

const KEPT = 16;

/** The texts that were stopped for not keeping up, so that a reload does not start them again. */
export class HeavyPatches {
  private readonly marks = remembered('heavy', (stored): unknown[] => (Array.isArray(stored) ? stored : []));

  has(text: string): boolean {
    const marks = this.marks.peek();
    return marks.length > 0 && marks.includes(fingerprint(text));
  }

  add(text: string): void {
    if (!this.has(text)) this.marks.value = [...this.marks.peek(), fingerprint(text)].slice(-KEPT);
  }

  delete(text: string): void {
    if (!this.has(text)) return;
    const mark = fingerprint(text);
    this.marks.value = this.marks.peek().filter((other) => other !== mark);
  }
}

/** FNV-1a, 32 bits. */
function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
