import type { ControlValue } from '../../engine/controls';
import type { Content } from './content';

// A browser may hold `bowditch-scope.js` from one release and the frame from another, so these may only grow.

/** In the query of a frame that an element has made. Such a frame waits to be told what to show. */
export const IN_ELEMENT = 'element';

export type ToFrame =
  | { readonly kind: 'show'; readonly content: Content }
  | { readonly kind: 'set'; readonly name: string; readonly value: ControlValue };

export type FromFrame = { readonly kind: 'ready' } | { readonly kind: 'height'; readonly pixels: number };
