import { type ReadonlySignal, signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Reading } from '../../scope/views/viewer';

/** What the screen shows of the bench. The bench's panel puts it here, so that it loads with the panel. */
export const benchSlot = signal<((reading: ReadonlySignal<Reading>) => VNode) | undefined>(undefined);
