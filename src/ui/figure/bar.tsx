import { useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { encodeLink } from '../../link/encode';
import type { Figure } from '../../playback/figure';
import { Icon, Mark } from '../icons';

/** From assets/, where this runs, and not from the page, which may be in any folder of the site. */
const SITE = new URL(import.meta.env.DEV ? '/' : '../', import.meta.url).href;

/** Milliseconds without a change before the link is made again. */
const REST = 100;

/** `query` goes in the link to the playground. Without one, there is no link. */
export function Bar({ figure, query }: { figure: Figure; query: string | undefined }): VNode {
  const fragment = useSignal<string | undefined>(undefined);
  // The link is to the patch as its sliders stand. One with files too large for a link has none.
  useSignalEffect(() => {
    const shared = figure.doc.shared.value;
    if (!figure.opened.value) return undefined;
    const encode = async (): Promise<void> => {
      const link = await encodeLink(shared).catch(() => undefined);
      if (figure.doc.shared.peek() === shared) fragment.value = link;
    };
    const timer = setTimeout(() => void encode(), REST);
    return () => clearTimeout(timer);
  });

  const sounding = figure.sounding.value;
  const still = figure.still.value;
  const motion = still ? 'Animate' : 'Pause';
  const idle = !figure.patch.loaded.value;
  return (
    <div class="embed-bar">
      <button
        type="button"
        class={`embed-play ${sounding ? 'sounding' : ''}`}
        disabled={idle}
        onClick={() => (sounding ? figure.hush() : figure.play())}
      >
        <Icon name={sounding ? 'muted' : 'sound'} />
        <span>{sounding ? 'Mute' : 'Play'}</span>
      </button>
      <button
        type="button"
        class="tool"
        aria-label={motion}
        title={motion}
        disabled={idle}
        onClick={() => (still ? figure.animate() : figure.pause())}
      >
        <Icon name={still ? 'resume' : 'pause'} />
      </button>
      {fragment.value && query !== undefined && (
        <a
          class="tool"
          href={`${SITE}${query}#${fragment.value}`}
          target="_blank"
          rel="noopener"
          title="Open in Bowditch"
          onClick={() => figure.hush()}
        >
          <Mark />
          <span>Open in Bowditch</span>
        </a>
      )}
    </div>
  );
}
