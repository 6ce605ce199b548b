import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { LivePatch } from '../../build/live-patch';
import { Engine } from '../../engine/engine';
import { type Section, SETTING_ENTRIES, type SettingName } from '../../library/screen-settings';
import type { Playback } from '../../playback/playback';
import { Panel, type PanelProps } from '../../ui/panel';
import { ScreenControls } from './controls';
import { Field } from './fields';
import './panel.css';

const OBSTACLES = {
  redefined: 'This patch gives the name “screen” a meaning of its own. Rename that to use these controls.',
  unfinished: 'These controls write into screen(…), which has a mistake in it or near it. Mend that first.',
};

const BENCH = 'The bench always shows Y against X. To choose a view, open Bench and put it away.';
const FOR_FILE = 'The view and the axes are this sound file’s own, and are not written into the patch.';

/** The sections that open at a click. */
const FOLDED: readonly (readonly [Section, title: string, hint?: string])[] = [
  ['beam', 'Beam and light', 'With blanking off, you see what a two-channel oscilloscope would show.'],
  ['glass', 'Glass'],
  ['axes', 'Axes'],
  ['effects', 'Effects'],
];

const namesIn = (section: Section): SettingName[] =>
  SETTING_ENTRIES.flatMap(([name, setting]) => (setting.section === section ? name : []));

/**
 * Settings travel with samples, and a paused patch makes none. So, until the function returned is called,
 * each version made during a pause is run for one sample, and the still picture is shown with its settings.
 */
function applySettingsWhilePaused(
  patch: LivePatch,
  { motion, seconds, display, output }: Playback,
): () => void {
  const first = patch.loaded.peek();
  return patch.loaded.subscribe((loaded) => {
    if (!loaded || loaded === first || motion.peek() !== 'paused') return;
    const engine = new Engine({ sampleRate: output.sampleRate.peek() });
    engine.load(loaded.program);
    engine.seek(seconds.peek());
    engine.render(1);
    display.useLanes(engine.lanes);
  });
}

/** Says why a look that has been chosen does not show as it should. */
function LookOverrides({ controls }: { controls: ScreenControls }): VNode {
  const { overriding, written } = controls;
  const removable = overriding.filter((name) => written.includes(name));
  return (
    <p class="hint" role="status">
      {overriding.length > 0 &&
        `The patch overrides the look with its own ${new Intl.ListFormat('en-GB').format(overriding)}. `}
      {removable.length > 0 && (
        <button
          type="button"
          onClick={({ currentTarget }) => {
            currentTarget.closest<HTMLElement>('.sheet-body')?.focus();
            controls.reset(removable);
          }}
        >
          Leave {removable.length > 1 ? 'them' : 'it'} to the look
        </button>
      )}
    </p>
  );
}

export function ScreenPanel({ doc, patch, playback, onClose }: PanelProps): VNode {
  const controls = useMemo(() => new ScreenControls({ doc, patch, playback }), [doc, patch, playback]);
  useEffect(() => () => controls.release(), [controls]);
  useEffect(() => applySettingsWhilePaused(patch, playback), [patch, playback]);

  const { obstacle, written, delay } = controls;
  const view = controls.state('view').value;
  const shown = view === 'auto' ? (playback.source.value ?? patch.loaded.value?.program)?.view : view;
  // Against time, the timebase is wanted most, so it moves up to the view.
  const timed = shown === 'time' && !controls.benchIsOut;
  const fields = (names: SettingName[]): VNode[] =>
    names.map((name) => <Field key={name} controls={controls} name={name} />);
  return (
    <Panel title="Screen" onClose={onClose}>
      {obstacle && (
        <p class="notice warning" role="status">
          {OBSTACLES[obstacle]}
        </p>
      )}
      <fieldset class="settings" disabled={obstacle !== undefined}>
        <h3>Look</h3>
        {fields(namesIn('look'))}
        <LookOverrides controls={controls} />
        <h3>View</h3>
        {fields(['view'])}
        <p class="hint" role="status">
          {delay}
        </p>
        {controls.benchIsOut && <p class="hint">{BENCH}</p>}
        {controls.belongsToFile('view') && <p class="hint">{FOR_FILE}</p>}
        <div class="toggles">{fields(namesIn('view').filter((name) => name !== 'view'))}</div>
        {timed && fields(['timebase'])}
        <h3>Tube</h3>
        {fields(namesIn('tube'))}
        {FOLDED.map(([section, title, hint]) => (
          <details key={section}>
            <summary>{title}</summary>
            {fields(namesIn(section).filter((name) => !(timed && name === 'timebase')))}
            {hint && <p class="hint">{hint}</p>}
          </details>
        ))}
        <footer>
          <p class="hint">Each {playback.source.value && 'other '}control writes itself into the patch.</p>
          <button type="button" aria-disabled={written.length === 0} onClick={() => controls.reset(written)}>
            Reset all
          </button>
        </footer>
      </fieldset>
    </Panel>
  );
}
