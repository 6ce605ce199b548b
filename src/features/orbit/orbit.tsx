import { useComputed, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { readsMouse } from '../../playback/inputs-read';
import { ScreenGeometry } from '../../ui/screen-geometry';
import type { Workspace } from '../../ui/workspace';
import { camerasIn } from './calls';
import './orbit.css';
import { Steering } from './steering';

/** A layer under all the others on the screen, which moves a camera of the patch's own text. */
export function Orbit(workspace: Workspace): VNode | null {
  const { doc, playback } = workspace;
  const shown = useComputed(
    () =>
      playback.reading.value.view === 'xy' && !playback.source.value && camerasIn(doc.text.value).length > 0,
  );
  // Another patch starts with its first camera.
  return shown.value ? <Layer key={doc.patch.value} {...workspace} /> : null;
}

/** Whether the page can be scrolled, as it can in a very small window or once it is magnified. */
function useScrollable(): boolean {
  const measure = (): boolean =>
    document.documentElement.scrollHeight > innerHeight + 1 || (visualViewport?.scale ?? 1) > 1.01;
  const scrollable = useSignal(false);
  useEffect(() => {
    const update = (): void => void (scrollable.value = measure());
    update();
    visualViewport?.addEventListener('resize', update);
    return () => visualViewport?.removeEventListener('resize', update);
  }, [scrollable]);
  return scrollable.value;
}

function Layer({ doc, patch, playback }: Workspace): VNode {
  const surface = useRef<HTMLDivElement>(null);
  const picks = useSignal(0);
  const count = useComputed(() => camerasIn(doc.text.value).length);
  const chosen = useComputed(() => picks.value % count.value);
  const line = useComputed(() => camerasIn(doc.text.value)[chosen.value]?.line).value;
  const pointerTaken = useComputed(() => readsMouse(patch.loaded.value?.program)).value;
  const scrollable = useScrollable();

  const steering = useMemo(() => {
    const glass = (): ScreenGeometry => {
      const reading = playback.reading.peek();
      const gain = playback.gain.peek() * reading.gain || 1;
      return new ScreenGeometry(surface.current!.getBoundingClientRect(), gain, reading);
    };
    return new Steering({ patch, chosen: () => chosen.peek(), glass });
  }, [patch, playback, chosen]);
  useEffect(() => () => steering.stop(), [steering]);

  const wheel = (event: WheelEvent): void => {
    if (!scrollable || event.ctrlKey || document.activeElement === surface.current) steering.wheel(event);
  };
  return (
    <div class="orbit" data-scrollable={scrollable || undefined} data-keys-only={pointerTaken || undefined}>
      <div
        ref={surface}
        class="orbit-surface"
        role="application"
        tabIndex={0}
        aria-label={`Camera on line ${line ?? ''}`}
        aria-describedby="orbit-keys"
        onPointerDown={(event) => steering.drag(event, event.currentTarget)}
        // The focus stays in the code, and the middle button starts no scrolling.
        onMouseDown={(event) => event.preventDefault()}
        onWheel={wheel}
        onKeyDown={(event) => steering.press(event)}
      />
      <div class="orbit-hint">
        <span class="for-mouse">Drag to orbit · Shift to pan · scroll to zoom</span>
        <span class="for-touch">Drag to orbit · two fingers pan and zoom</span>
        <span class="for-keys" id="orbit-keys">
          Arrows orbit · Shift to pan · + and − zoom
        </span>
        {count.value > 1 && (
          <button
            type="button"
            title="Move the next camera"
            onClick={() => (picks.value = chosen.peek() + 1)}
          >
            Camera {chosen.value + 1} of {count}, line {line}
          </button>
        )}
      </div>
    </div>
  );
}
