import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Instrument } from '../instrument';
import { listenForShortcuts } from '../shortcuts';
import type { Stage } from '../stage';
import type { Desk } from '../storage/desk';
import '../styles/page.css';
import { Code } from './code';
import { Flash } from './flash';
import { Header } from './header';
import { Rack } from './rack';
import { Screen } from './screen';
import { type PanelName, SidePanel } from './side-panel';
import { StageTools } from './stage-tools';
import { Tool } from './tool';
import { Transport } from './transport';

export function Page({
  instrument,
  desk,
  stage,
}: {
  instrument: Instrument;
  desk: Desk;
  stage: Stage;
}): VNode {
  const performing = stage.performing.value;
  const panel = useSignal<PanelName | undefined>(
    new URLSearchParams(location.search).has('bench') ? 'bench' : undefined,
  );
  const opener = useRef<Element | null>(null);
  const toggle = (name: PanelName): void => {
    opener.current = document.activeElement;
    panel.value = panel.value === name ? undefined : name;
  };
  const close = (): void => {
    panel.value = undefined;
    if (opener.current instanceof HTMLElement) opener.current.focus();
  };
  useEffect(
    () =>
      listenForShortcuts({
        apply: () => instrument.apply(),
        stop: () => instrument.act('stop'),
        'toggle-code': performing ? () => stage.toggleCode() : undefined,
      }),
    [instrument, stage, performing],
  );

  const mode = performing ? 'performing' : panel.value ? 'reading' : '';
  const gallery = (
    <button
      type="button"
      class="tool gallery-button"
      aria-expanded={panel.value === 'gallery'}
      onClick={() => toggle('gallery')}
    >
      Gallery
    </button>
  );
  return (
    <main class={`page ${mode}`} data-code-hidden={stage.codeHidden.value || undefined}>
      <Header instrument={instrument} desk={desk} gallery={gallery}>
        {!performing && (
          <Tool
            name="Reference"
            icon="book"
            expanded={panel.value === 'reference'}
            onClick={() => toggle('reference')}
          />
        )}
        <StageTools stage={stage} />
      </Header>
      <Code instrument={instrument} />
      <Flash count={instrument.applications} />
      {panel.value && (
        <SidePanel key={panel.value} name={panel.value} instrument={instrument} desk={desk} onClose={close} />
      )}
      <Screen instrument={instrument} />
      <Transport instrument={instrument}>
        <Rack open={panel.value} onToggle={toggle} />
      </Transport>
    </main>
  );
}
