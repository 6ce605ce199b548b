import { signal } from '@preact/signals';
import type { VNode } from 'preact';

/** What the screen shows of the bench. The bench's panel puts it here, so that it loads with the panel. */
export const benchOverlay = signal<VNode | undefined>(undefined);
