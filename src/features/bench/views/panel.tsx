import { useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { fragmentFor } from '../../../link/fragment';
import type { Playback } from '../../../playback/playback';
import { CopyField } from '../../../ui/copy-field';
import { Panel, type PanelProps } from '../../../ui/panel';
import { Bench } from '../bench';
import { askedLayout, type BenchLayout, type BenchPart, benchQuery, PARTS } from '../layout';
import { benchOverlay } from '../slot';
import { Overlay } from './overlay';
import { Readings, Speed } from './controls';

/** There is one bench for the life of the page, so that it keeps its state when the panel is reopened. */
let bench: Bench | undefined;

function switchBench({ display, reading }: Playback, on: Bench | undefined): void {
  display.probe = on?.history;
  benchOverlay.value = on && <Overlay bench={on} reading={reading} />;
}

function Chip({ name, on, onClick }: { name: string; on: boolean; onClick: () => void }): VNode {
  return (
    <button type="button" aria-pressed={on} onClick={onClick}>
      {name[0]!.toUpperCase() + name.slice(1)}
    </button>
  );
}

interface Props extends PanelProps {
  /** The address of an exercise that is made from a link. */
  readonly exerciseFrom: (fragment: string) => string;
}

function ForAClass({
  doc,
  exerciseFrom,
  layout,
}: Pick<Props, 'doc' | 'exerciseFrom'> & { layout: BenchLayout }): VNode {
  const fragment = useSignal<string | undefined>(undefined);
  useSignalEffect(() => {
    let wanted = true;
    void fragmentFor(doc.shared.value).then((link) => wanted && (fragment.value = link));
    return () => (wanted = false);
  });
  if (!fragment.value) return <p class="hint">This patch is too large for a link.</p>;
  return (
    <>
      <CopyField
        name="link with the bench"
        text={`${location.origin}${location.pathname}${benchQuery(layout)}#${fragment.value}`}
        rows={1}
      />
      <p class="hint">
        That link opens this patch with the bench as it is now. You can also{' '}
        <a href={exerciseFrom(fragment.value)} target="_blank">
          make an exercise of this patch
        </a>
        : the class moves its sliders to match the figure as it stands.
      </p>
    </>
  );
}

/** The bench stays on the screen when this closes, so that it can be used with other panels and on a projector. */
export function BenchPanel({ doc, playback, exerciseFrom, onClose }: Props): VNode {
  const asked = askedLayout(location.search);
  const own = (bench ??= new Bench(asked.layout));
  const layout = own.layout.value;
  useEffect(() => switchBench(playback, own), [playback, own]);
  const change = (changes: Partial<BenchLayout>): void => void (own.layout.value = { ...layout, ...changes });
  const toggle = (part: BenchPart): void =>
    change({ parts: PARTS.filter((each) => own.shows(each) !== (each === part)) });
  const putAway = (): void => {
    switchBench(playback, undefined);
    onClose();
  };

  return (
    <Panel title="Bench" onClose={onClose}>
      {asked.fault && <p class="notice warning">{asked.fault}</p>}
      {own.shows('dot') && <Speed bench={own} />}
      <Readings bench={own} />
      <div class="chips" role="group" aria-label="Show">
        {PARTS.map((part) => (
          <Chip key={part} name={part} on={own.shows(part)} onClick={() => toggle(part)} />
        ))}
      </div>
      <div class="chips" role="group" aria-label="Angles">
        <Chip name="degrees" on={!layout.radians} onClick={() => change({ radians: false })} />
        <Chip name="radians" on={layout.radians} onClick={() => change({ radians: true })} />
      </div>
      <button type="button" class="action" onClick={putAway}>
        Put the bench away
      </button>
      <h3>For a class</h3>
      <ForAClass doc={doc} exerciseFrom={exerciseFrom} layout={layout} />
    </Panel>
  );
}
