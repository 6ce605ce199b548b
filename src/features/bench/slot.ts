import { signal } from '@preact/signals';
import type { VNode } from 'preact';

/** The bench's layer over the screen. The bench's panel sets it, so that its code loads only with the panel. */
export const benchOverlay = signal<VNode | undefined>(undefined);
