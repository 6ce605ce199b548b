// Recording a performance: the button, the takes beside it, and the indicator on the screen.
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { clock } from './form';
import type { ExportState } from './state';

const ABOUT = 'Keeps all that you play, with every edit and slider move.';
const NOT_NOW = 'A sound file is playing. Go back to the patch to record.';

/** The buttons here change their meaning or their place when clicked, so the second click of a double click would undo the first. */
export function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail < 2 || !(event.target as Element).closest('button')) return;
  event.preventDefault();
  event.stopPropagation();
}

/** The choice of what to export. */
function Choices({ exports }: { exports: ExportState }): VNode {
  const chosen = exports.chosen.value;
  const { take } = chosen;
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (take) place.current?.scrollIntoView({ block: 'nearest' });
  }, [take]);
  return (
    <div class="chips" role="group" aria-label="What to export" ref={place}>
      {exports.exportables.value.map((each) => (
        <button
          key={each.label}
          type="button"
          title={each.stem()}
          aria-pressed={each === chosen}
          onClick={() => (exports.take.value = each.take)}
        >
          {each.label}
          {each.extent && ` · ${clock(each.extent.frames / each.extent.rate)}`}
        </button>
      ))}
      {take && exports.exporter.state.value.kind !== 'working' && (
        <button
          type="button"
          class="export-discard"
          onClick={() =>
            (exports.isSaved(take) || confirm(`${chosen.label} has not been exported. Delete it?`)) &&
            exports.recorder.discard(take)
          }
        >
          Delete take
        </button>
      )}
    </div>
  );
}

export function Takes({ exports, canRecord }: { exports: ExportState; canRecord: boolean }): VNode {
  const { recorder } = exports;
  const seconds = recorder.seconds.value;
  const recording = seconds !== undefined;
  return (
    <div class="export-takes" onClickCapture={ignoreSecondClick}>
      <button
        type="button"
        class="action record"
        disabled={!canRecord}
        onClick={() => (recording ? recorder.stop() : exports.record())}
      >
        <span class={`record-lamp ${recording ? 'lit' : ''}`} />
        {recording ? 'Stop recording' : 'Record'}
      </button>
      <p class="hint">{recording ? <time>{clock(seconds)}</time> : canRecord ? ABOUT : NOT_NOW}</p>
      {recorder.trouble.value && (
        <p class="notice warning" role="alert">
          {recorder.trouble.value}
        </p>
      )}
      {(exports.exportables.value.length > 1 || exports.chosen.value.extent) && <Choices exports={exports} />}
    </div>
  );
}

/** On the screen, where it shows with the panel closed and in performance mode. */
export function Indicator({ exports: { recorder, exporter } }: { exports: ExportState }): VNode {
  const seconds = recorder.seconds.value;
  const state = exporter.state.value;
  const troubled = recorder.trouble.value !== undefined;
  return (
    <div class="export-indicator">
      {seconds !== undefined && (
        <button
          type="button"
          title="Stop recording"
          aria-label={`Recording, ${clock(seconds)}. Stop`}
          onClick={() => recorder.stop()}
        >
          <span class="record-lamp lit" />
          REC {clock(seconds)}
        </button>
      )}
      {troubled && <p class="troubled">Recording: see Export</p>}
      {state.kind === 'working' && <p>Exporting {Math.floor(100 * state.share)}%</p>}
      {state.kind === 'failed' && <p class="troubled">Export failed</p>}
      {recorder.takes.value.map(({ number }) => (
        <p
          key={number}
          class="brief"
          onAnimationEnd={({ currentTarget }) => currentTarget.classList.add('over')}
        >
          Take {number} is in Export
        </p>
      ))}
    </div>
  );
}
