import { type Layout, layoutOf, USUAL, wordsOf } from './parts';

/** What goes before the `#` of a link, for it to open with the bench. */
export const benchQuery = (layout: Layout): string => `?bench=${wordsOf(layout).join('+')}`;

/** A link with a mistake in its bench still opens, with the usual one. */
export function askedLayout(search: string): { layout: Layout; fault?: string } {
  try {
    return { layout: layoutOf(new URLSearchParams(search).get('bench') ?? '') };
  } catch (error) {
    return { layout: USUAL, fault: (error as RangeError).message };
  }
}
