import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Code } from '../../features/code/code';
import { Flash } from '../../features/code/flash';
import type { Desk } from '../../features/library/library';
import type { PerformanceMode } from '../../features/performance/mode';
import { PerformanceTools } from '../../features/performance/tools';
import { Screen } from '../../features/screen/screen';
import { Transport } from '../../features/transport/transport';
import type { Instrument } from '../../playback/playback';
import { listenForShortcuts } from '../../ui/shortcuts';
import { Tool } from '../../ui/tool';
import { Header } from './header';
import './page.css';
import { PanelButtons } from './panel-buttons';
import { type PanelName, SidePanel } from './side-panel';

export function Page({
  instrument,
  desk,
  mode,
}: {
  instrument: Instrument;
  desk: Desk;
  mode: PerformanceMode;
}): VNode {
  const performing = mode.performing.value;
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
        'toggle-code': performing ? () => mode.toggleCode() : undefined,
      }),
    [instrument, mode, performing],
  );

  const layout = performing ? 'performing' : panel.value ? 'reading' : '';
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
    <main class={`page ${layout}`} data-code-hidden={mode.codeHidden.value || undefined}>
      <Header instrument={instrument} desk={desk} gallery={gallery}>
        {!performing && (
          <Tool
            name="Reference"
            icon="book"
            expanded={panel.value === 'reference'}
            onClick={() => toggle('reference')}
          />
        )}
        <PerformanceTools mode={mode} />
      </Header>
      <Code instrument={instrument} />
      <Flash count={instrument.applications} />
      {panel.value && (
        <SidePanel key={panel.value} name={panel.value} instrument={instrument} desk={desk} onClose={close} />
      )}
      <Screen instrument={instrument} />
      <Transport instrument={instrument}>
        <PanelButtons open={panel.value} onToggle={toggle} />
      </Transport>
    </main>
  );
}
