import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { Panel, type PanelProps } from '../../ui/panel';
import { Phosphors, Switch, Words } from './choices';
import { ScreenControls } from './controls';
import './panel.css';
import { relightWhilePaused } from './relight';
import { Slider } from './slider';

const OBSTACLES = {
  redefined: 'This patch gives the name “screen” a meaning of its own. Rename that to use these controls.',
  unfinished: 'These controls write into screen(…), which has a mistake in it or near it. Mend that first.',
};

export function ScreenPanel({ doc, patch, playback, onClose }: PanelProps): VNode {
  const controls = useMemo(() => new ScreenControls({ doc, patch, playback }), [doc, patch, playback]);
  useEffect(() => () => controls.release(), [controls]);
  useEffect(() => relightWhilePaused(patch, playback), [patch, playback]);

  const { obstacle, written, delay } = controls;
  const view = controls.state('view').value;
  const timed = view === 'time' || (view === 'auto' && patch.loaded.value?.program.view === 'time');
  return (
    <Panel title="Screen" onClose={onClose}>
      {obstacle && (
        <p class="notice warning" role="status">
          {OBSTACLES[obstacle]}
        </p>
      )}
      <fieldset class="settings" disabled={obstacle !== undefined}>
        <h3>Look</h3>
        <Words controls={controls} name="look" label="Look" />
        <h3>View</h3>
        <Words controls={controls} name="view" label="View" />
        <div class="toggles">
          <Switch controls={controls} name="freeze" label="Freeze" />
          <Switch controls={controls} name="autogain" label="Automatic gain" />
        </div>
        {timed && <Slider controls={controls} name="timebase" />}
        <h3>Tube</h3>
        <Phosphors controls={controls} />
        <Slider controls={controls} name="intensity" />
        <Slider controls={controls} name="persistence" />
        <Slider controls={controls} name="glow" />
        <details>
          <summary>Beam and light</summary>
          <Slider controls={controls} name="focus" />
          <Slider controls={controls} name="exposure" />
          <Slider controls={controls} name="hue" />
          <Slider controls={controls} name="z" />
          <p class="hint">With blanking off, you see what a two-channel oscilloscope would show.</p>
        </details>
        <details>
          <summary>Glass</summary>
          <Slider controls={controls} name="graticule" />
          <Slider controls={controls} name="curvature" />
          <Slider controls={controls} name="vignette" />
          <Slider controls={controls} name="scanlines" />
          <Slider controls={controls} name="reflection" />
        </details>
        <details>
          <summary>Axes</summary>
          <Slider controls={controls} name="gain" />
          <Slider controls={controls} name="offset" />
          {!timed && <Slider controls={controls} name="timebase" />}
          <div class="field">
            <span aria-hidden="true">Invert</span>
            <Words controls={controls} name="invert" label="Invert" />
          </div>
          <Switch controls={controls} name="swap" label="Swap X and Y" />
        </details>
        <details>
          <summary>Effects</summary>
          <Slider controls={controls} name="fire" />
          <Slider controls={controls} name="water" />
          <Slider controls={controls} name="edges" />
          <Slider controls={controls} name="tear" />
          <div class="field">
            <span aria-hidden="true">Backdrop</span>
            <Words controls={controls} name="backdrop" label="Backdrop" />
          </div>
        </details>
        <footer>
          <p class="hint" role="status">
            {delay ?? 'Each control writes itself into the patch.'}
          </p>
          <button type="button" aria-disabled={written.length === 0} onClick={() => controls.reset(written)}>
            Reset all
          </button>
        </footer>
      </fieldset>
    </Panel>
  );
}
