import type { Signal } from '@preact/signals';
import type { LivePatch } from '../build/live-patch';
import type { OpenDocument } from '../document/document';
import type { Playback } from '../playback/playback';
import type { Notice } from './notice';

/** All that features have in common. Each takes the parts that it needs, and the app passes it whatever else. */
export interface Workspace {
  readonly doc: OpenDocument;
  readonly patch: LivePatch;
  readonly playback: Playback;
  /** What is being said over the page. */
  readonly notice: Signal<Notice | undefined>;
}
