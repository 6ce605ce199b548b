import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { INK } from '../../editor/appearance';
import type { ScopeScales } from '../../scope/views/viewer';
import { useLayerSize } from '../../ui/layer-size';
import { legendOf } from '../../ui/scale-labels';
import { ScreenGeometry } from '../../ui/screen-geometry';
import './legend.css';

/** A graticule this bright is meant to be seen across a room, and so are its labels. */
const BOLD = 3;

/** Labels belong to the graticule, and go off with it. */
export function Legend({ reading }: { reading: ReadonlySignal<ScopeScales> }): VNode {
  const layer = useRef<HTMLDivElement>(null);
  const box = useLayerSize(layer).value;
  const { graticule, freeze } = reading.value;
  const { labels, facts } = graticule > 0 ? legendOf(reading.value) : { labels: [], facts: [] };
  const geometry = box && new ScreenGeometry(box, 1, reading.value);
  return (
    <div class={graticule < BOLD ? 'scales' : 'scales bold'} ref={layer} role="group" aria-label="Scales">
      {geometry &&
        labels.map(({ text, at, channel }) => {
          const [left, top] = geometry.pixelOf(at);
          return (
            <span style={{ left: `${left}px`, top: `${top}px`, color: channel && INK[channel] }}>{text}</span>
          );
        })}
      <p>
        {freeze && <b>Frozen</b>}
        {facts.map((fact) => (
          <span>{fact}</span>
        ))}
      </p>
    </div>
  );
}
