import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ExportStatus } from '../../export/exporter';
import { readingsOf } from '../../export/levels/wording';
import { bytes, clock } from './form';

type Picker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

const { showSaveFilePicker: pick } = globalThis as { showSaveFilePicker?: Picker };

/** Closing the dialog is no fault. */
async function saveAs(file: File): Promise<void> {
  const place = await pick!({ suggestedName: file.name }).catch(() => undefined);
  if (place) await file.stream().pipeTo(await place.createWritable());
}

function Done({ file, href, notes, levels }: Extract<ExportStatus, { kind: 'done' }>): VNode {
  const fault = useSignal<string | undefined>(undefined);
  const save = (): void => {
    fault.value = undefined;
    saveAs(file).catch(
      (error: unknown) => (fault.value = `It could not be saved there. ${(error as Error).message}`),
    );
  };
  return (
    <>
      <p class="export-done">
        <a href={href} download={file.name} title="Download it again">
          {file.name}
        </a>
        <span class="hint">{bytes(file.size)}</span>
        {pick && (
          <button type="button" class="notice-action" onClick={save}>
            Save as…
          </button>
        )}
      </p>
      {levels && (
        <dl class="export-levels">
          {readingsOf(levels).map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      )}
      {fault.value && <p class="notice error">{fault.value}</p>}
      {notes.map((note) => (
        <p key={note} class="notice warning">
          {note}
        </p>
      ))}
    </>
  );
}

/** How the last export is going, or went. */
export function Outcome({ state }: { state: ExportStatus }): VNode {
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (state.kind !== 'idle') place.current?.scrollIntoView({ block: 'nearest' });
  }, [state.kind]);
  return (
    <div class="export-outcome" ref={place}>
      {state.kind === 'working' && (
        <>
          <progress aria-label={`Exporting ${state.name}`} value={state.share} />
          <p class="hint">
            {state.secondsLeft === undefined
              ? 'Warming up…'
              : `${Math.floor(100 * state.share)}%, about ${clock(Math.ceil(state.secondsLeft))} left`}
          </p>
        </>
      )}
      <div role="status" aria-label="Export status">
        {state.kind === 'done' && <Done key={state.href} {...state} />}
        {state.kind === 'failed' && <p class="notice error">Nothing was saved. {state.reason}</p>}
      </div>
    </div>
  );
}
