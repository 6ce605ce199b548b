import { useComputed } from '@preact/signals';
import type { RefObject, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { type Draggable, draggablesOf } from '../../editor/controls/draggables';
import { filesWithControls, type WithFiles } from '../../editor/controls/files';
import { readsMouse } from '../../playback/inputs-read';
import type { Playback } from '../../playback/playback';
import { useLayerSize } from '../layer-size';
import { ScreenGeometry } from '../screen-geometry';
import { Handle } from './handle';
import './handles.css';

/** The most places shown for one call that is used many times. */
const MAX_PLACES = 64;

interface Props {
  readonly patch: WithFiles;
  readonly playback: Pick<Playback, 'gain' | 'reading' | 'sendInput'>;
}

/** The patch's handles, on a layer that covers the canvas. Only the XY view has places for them. */
export function Handles({ patch, playback }: Props): VNode {
  const { gain, reading } = playback;
  const layer = useRef<HTMLDivElement>(null);
  const size = useLayerSize(layer);
  const draggables = useComputed(() => {
    const loaded = patch.loaded.value;
    if (!loaded?.program.controls.some(({ kind }) => kind === 'handle')) return [];
    return filesWithControls(patch).flatMap((home) =>
      draggablesOf(home)
        .filter(({ kind, controls }) => kind === 'handle' && controls.size > 0)
        .map((draggable) => ({ home, draggable, key: `${draggable.key} ${home.loaded.value?.file ?? ''}` })),
    );
  });

  const pointed = useMouse({ patch, playback }, layer);

  const box = draggables.value.length > 0 ? size.value : undefined;
  const shown = box && reading.value;
  const glass =
    box && shown?.view === 'xy' && shown.gain > 0 && new ScreenGeometry(box, gain.value * shown.gain, shown);
  return (
    <div class={pointed ? 'handles pointed' : 'handles'} ref={layer}>
      {glass &&
        draggables.value
          // So that one keeps its node, and the focus, when its definition is written.
          .toSorted((first, second) => first.key.localeCompare(second.key, 'en', { numeric: true }))
          .flatMap(({ home, draggable, key }) =>
            placesOf(draggable).map((place, i) => (
              <Handle
                key={`${key} #${i}`}
                patch={home}
                gain={gain.value}
                draggable={draggable}
                place={place}
                glass={glass}
              />
            )),
          )}
    </div>
  );
}

function placesOf({ lock, values, controls }: Draggable): (readonly number[])[] {
  return lock ? [...controls.values()].slice(0, MAX_PLACES).map((control) => control.values) : [values];
}

/** Tells a patch that uses `mouse` where the pointer is on a layer over the canvas. Returns whether it does. */
function useMouse({ patch, playback }: Props, layer: RefObject<HTMLElement | null>): boolean {
  const { reading } = playback;
  const used = readsMouse(patch.loaded.value?.program);
  useEffect(() => {
    if (!used) return undefined;
    const element = layer.current!;
    // The fit gain is left out: a figure that grew with the pointer would then move the pointer.
    element.onpointerdown = element.onpointermove = ({ clientX, clientY, timeStamp }) => {
      const box = element.getBoundingClientRect();
      const glass = new ScreenGeometry(box, reading.peek().gain || 1, reading.peek());
      const [x, y] = glass.pointAt([clientX - box.x, clientY - box.y]);
      playback.sendInput({ kind: 'pointer', x, y }, timeStamp);
    };
    return () => (element.onpointerdown = element.onpointermove = null);
  }, [playback, layer, reading, used]);
  return used;
}
