import type { Patch } from '../patch';

/** Where the user's work is kept. */
export interface Desk {
  /** The text that the page opens with. */
  readonly opening: string;
  /** Keeps whatever becomes of the patch from now on. */
  watch(patch: Patch): void;
}

export function openDesk(fallback: string): Promise<Desk> {
  return Promise.resolve({ opening: fallback, watch: () => undefined });
}
