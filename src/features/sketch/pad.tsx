import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { OpenPatch } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import { onEscape } from '../../ui/panel';
import { type Pair, ScreenGeometry } from '../../ui/screen-geometry';
import type { Workspace } from '../../ui/workspace';
import './pad.css';
import { tidy } from './tidy';
import { type Joining, writeSketch } from './write';

const JOININGS: Readonly<Record<Joining, string>> = { frame: 'Next frame', beside: 'Beside' };

interface Props extends Pick<Workspace, 'doc' | 'playback'> {
  readonly onDone: () => void;
}

/** A sheet over the screen, on which each line that is drawn becomes a `path` in the text. */
export function Pad({ doc, playback: { gain, reading }, onDone }: Props): VNode {
  const line = useSignal<readonly Pair[]>([]);
  const joining = useSignal<Joining>('frame');
  const done = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => done.current?.focus(), []);
  const tube = (): HTMLElement => document.querySelector('.screen > canvas')!;

  const draw = (down: PointerEvent & { currentTarget: SVGSVGElement }): void => {
    if (down.button !== 0 || line.value.length > 0) return;
    const sheet = down.currentTarget;
    const [own, box] = [sheet.getBoundingClientRect(), tube().getBoundingClientRect()];
    const scale = gain.peek() * reading.peek().gain || 1;
    const geometry = new ScreenGeometry(box, scale, reading.peek());
    const extend = ({ pointerId, clientX, clientY }: PointerEvent): void => {
      if (pointerId === down.pointerId) line.value = [...line.value, [clientX - own.x, clientY - own.y]];
    };
    sheet.setPointerCapture(down.pointerId);
    extend(down);
    sheet.onpointermove = extend;
    sheet.onpointercancel = () => (line.value = []);
    sheet.onlostpointercapture = () => {
      const sketch = tidy(
        line.value.map(([left, top]) => geometry.pointAt([left + own.x - box.x, top + own.y - box.y])),
        1 / scale,
      );
      sheet.onpointermove = null;
      line.value = [];
      if (sketch) doc.change({ origin: 'tool', edits: writeSketch(doc.text.peek(), sketch, joining.value) });
    };
  };

  return (
    <div class="pad" onKeyDown={onEscape(onDone)}>
      <svg aria-label="Sketch pad" role="img" onPointerDown={draw}>
        <polyline points={line.value.join(' ')} />
      </svg>
      <div class="screen-bar" role="group" aria-label="Sketching">
        {Object.entries(JOININGS).map(([way, name]) => (
          <button
            key={way}
            type="button"
            class="tool"
            aria-pressed={joining.value === way}
            onClick={() => (joining.value = way as Joining)}
          >
            {name}
          </button>
        ))}
        <button
          type="button"
          class="tool"
          onClick={() => doc.open(new OpenPatch({ text: '', files: NO_FILES }))}
        >
          Blank
        </button>
        <button type="button" class="tool" ref={done} onClick={onDone}>
          Done
        </button>
      </div>
    </div>
  );
}
