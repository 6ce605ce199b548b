import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import './drop-zone.css';

/** Takes files that are dropped anywhere on the page, before the editor or the browser can. */
export function FileDrop({
  onDrop,
}: {
  onDrop: (dropped: (File | FileSystemEntry)[]) => void;
}): VNode | null {
  /** A drag enters each element before it leaves the last, so it is over the page while this is above 0. */
  const depth = useSignal(0);

  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = (
      type: `drag${'enter' | 'over' | 'leave'}` | 'drop',
      act: (data: DataTransfer) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        act(event.dataTransfer);
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    on('dragenter', () => depth.value++);
    on('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
    on('dragover', (data) => (data.dropEffect = 'copy'));
    on('drop', ({ items }) => {
      depth.value = 0;
      // A folder can be had only during the event.
      onDrop(
        [...items].flatMap((item) => {
          const entry = item.webkitGetAsEntry();
          return entry?.isDirectory ? entry : (item.getAsFile() ?? []);
        }),
      );
    });
    // An element that is redrawn under a drag never says that it was left. No pointer moves during one.
    addEventListener('pointermove', () => (depth.value = 0), { signal: listening.signal });
    return () => listening.abort();
  }, []);

  return depth.value > 0 ? (
    <div class="drop-zone">
      <span>
        Drop a patch, a sound, a drawing, a model, a picture, a video, a font, a folder of frames or a backup
      </span>
    </div>
  ) : null;
}
