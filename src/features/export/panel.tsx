import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { ExportFormat } from '../../export/plan';
import { Panel, type PanelProps } from '../../ui/panel';
import './export.css';
import type { PlayingFile } from './exportables';
import { Fields } from './fields';
import { ABOUT } from './form';
import { exportIndicator } from './indicator-slot';
import { Outcome } from './outcome';
import { ExportState } from './state';
import { ignoreSecondClick, Indicator, Takes } from './takes';

const STALE = 'The text is not what is playing. The export is of what is playing.';

let opened: ExportState | undefined;

interface Props extends PanelProps {
  readonly file: ReadonlySignal<PlayingFile | undefined>;
}

export function ExportPanel({ doc, patch, playback, file, onClose }: Props): VNode {
  const exports = (opened ??= new ExportState(patch, playback, file));
  useEffect(() => {
    exportIndicator.value ??= <Indicator exports={exports} />;
    exports.checkBrowser();
    return () => exports.dismissTroubles();
  }, [exports]);

  const { formats, extent } = exports.chosen.value;
  const format = exports.format.value;
  const state = exports.exporter.state.value;
  const working = state.kind === 'working';
  const { obstacle, notice } = exports;
  const saidInOutcome = state.kind === 'done' && state.notes.some((note) => note === notice);
  const stale = !extent && !patch.compiling.value && patch.loaded.value?.text !== doc.text.value;
  const submit = (event: Event): void => {
    event.preventDefault();
    void exports.export();
  };

  return (
    <Panel title="Export" onClose={onClose}>
      <Takes exports={exports} canRecord={!playback.source.value} />
      <form class="export-form" onSubmit={submit} onClickCapture={ignoreSecondClick}>
        <div class="export-formats" role="group" aria-label="Format">
          {(Object.keys(ABOUT) as ExportFormat[]).map((each) => (
            <button
              key={each}
              type="button"
              aria-pressed={each === format}
              disabled={!formats.includes(each)}
              onClick={() => (exports.wanted.value = each)}
            >
              {ABOUT[each].name}
            </button>
          ))}
        </div>
        <p class="hint">{ABOUT[format].use}</p>
        <Fields exports={exports} />
        {(obstacle ?? stale) && (
          <p class={`notice ${obstacle ? 'error' : 'warning'}`} role="status">
            {obstacle ?? STALE}
          </p>
        )}
        {notice && !obstacle && !saidInOutcome && (
          <p class="notice warning" role="status">
            {notice}
          </p>
        )}
        <div class="export-actions">
          <button type="submit" class="action lit" aria-disabled={working || obstacle !== undefined}>
            Export {ABOUT[format].name}
          </button>
          {working && (
            <button type="button" class="action" onClick={() => exports.exporter.cancel()}>
              Cancel
            </button>
          )}
        </div>
        <Outcome state={state} />
      </form>
    </Panel>
  );
}
