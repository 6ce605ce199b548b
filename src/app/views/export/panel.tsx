import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { Format } from '../../../formats/export/plan';
import { EXAMPLES } from '../../gallery/examples';
import { exportSign } from '../../export/sign';
import { Studio } from '../../export/studio';
import type { Instrument } from '../../instrument';
import '../../styles/export.css';
import { Panel, type PanelProps } from '../panel';
import { Fields } from './fields';
import { Outcome } from './outcome';
import { Record } from './record';
import { Sign } from './sign';
import { ABOUT, clock } from './wording';

const STALE = 'The text is not what is playing. The export is of what is playing.';

let opened: Studio | undefined;

const studioOf = (instrument: Instrument): Studio => (opened ??= new Studio(instrument));

function Offers({ studio }: { studio: Studio }): VNode {
  const chosen = studio.offer.value;
  const { take } = chosen;
  return (
    <div class="chips" role="group" aria-label="What to export">
      {studio.offers.value.map((offer) => (
        <button
          key={offer.label}
          type="button"
          aria-pressed={offer === chosen}
          onClick={() => (studio.take.value = offer.take)}
        >
          {offer.label}
          {offer.extent && ` · ${clock(offer.extent.frames / offer.extent.rate)}`}
        </button>
      ))}
      {take && studio.exporter.state.value.kind !== 'working' && (
        <button
          type="button"
          class="export-discard"
          onClick={() =>
            (studio.isSaved(take) || confirm(`${chosen.label} has not been exported. Delete it?`)) &&
            studio.recorder.discard(take)
          }
        >
          Delete take
        </button>
      )}
    </div>
  );
}

export function ExportPanel({ instrument, desk, onClose }: PanelProps): VNode {
  const studio = useMemo(() => studioOf(instrument), [instrument]);
  useEffect(() => {
    exportSign.value ??= <Sign studio={studio} />;
    studio.checkBrowser();
    return () => studio.dismissTroubles();
  }, [studio]);

  const { patch } = instrument;
  const { formats, extent } = studio.offer.value;
  const format = studio.format.value;
  const state = studio.exporter.state.value;
  const working = state.kind === 'working';
  const { obstacle, notice } = studio;
  const saidInOutcome = state.kind === 'done' && state.notes.some((note) => note === notice);
  const stale = !extent && !patch.compiling.value && patch.loaded.value?.text !== patch.text.value;
  const submit = (event: Event): void => {
    event.preventDefault();
    const example = EXAMPLES.find(({ text }) => text === patch.text.peek())?.title;
    const title = desk.autosave.origin.peek()?.name.replace(/\.xy$/i, '') ?? example ?? 'Bowditch';
    if (!working && !obstacle) void studio.export(title);
  };

  return (
    <Panel title="Export" onClose={onClose}>
      {(studio.offers.value.length > 1 || extent) && <Offers studio={studio} />}
      <form class="export-form" onSubmit={submit}>
        <div class="export-formats" role="group" aria-label="Format">
          {(Object.keys(ABOUT) as Format[]).map((each) => (
            <button
              key={each}
              type="button"
              aria-pressed={each === format}
              disabled={!formats.includes(each)}
              onClick={() => (studio.wanted.value = each)}
            >
              {ABOUT[each].name}
            </button>
          ))}
        </div>
        <p class="hint">{ABOUT[format].use}</p>
        <Fields studio={studio} />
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
            <button type="button" class="action" onClick={() => studio.exporter.cancel()}>
              Cancel
            </button>
          )}
        </div>
        <Outcome state={state} />
      </form>
      <Record recorder={studio.recorder} possible={!instrument.tape.reel.value} />
    </Panel>
  );
}
