import type { VNode } from 'preact';
import type { ExportState } from './state';
import { clock } from './wording';

/** On the screen, where it shows with the panel closed and in performance mode. */
export function Indicator({ exports: { recorder, exporter } }: { exports: ExportState }): VNode {
  const seconds = recorder.seconds.value;
  const state = exporter.state.value;
  const troubled = recorder.trouble.value !== undefined;
  return (
    <div class="export-sign">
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
    </div>
  );
}
