// The playback settings that the page remembers between visits.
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

/** The sample rate, in hertz. */
export const rememberedRate = (): Signal<number> =>
  remembered('rate', (stored): number => RATES.find((rate) => rate === stored) ?? USUAL_RATE);

const KEPT = 16;

/** The texts that were stopped for not keeping up, so that a reload does not start them again. */
export class HeavyPatches {
  private readonly hashes = remembered('heavy', (stored): unknown[] => (Array.isArray(stored) ? stored : []));

  has(text: string): boolean {
    const hashes = this.hashes.peek();
    return hashes.length > 0 && hashes.includes(fingerprint(text));
  }

  add(text: string): void {
    if (!this.has(text)) this.hashes.value = [...this.hashes.peek(), fingerprint(text)].slice(-KEPT);
  }

  delete(text: string): void {
    if (!this.has(text)) return;
    const hash = fingerprint(text);
    this.hashes.value = this.hashes.peek().filter((other) => other !== hash);
  }
}

/** FNV-1a, 32 bits. */
function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
