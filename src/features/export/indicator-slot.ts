import { signal } from '@preact/signals';
import type { VNode } from 'preact';

/** What the screen shows of a recording or an export. The export panel puts it here, so that it loads with the panel. */
export const exportIndicator = signal<VNode | undefined>(undefined);
