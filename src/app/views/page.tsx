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
import { Screen } from './screen';
import { SidePanel } from './side-panel';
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
  const reading = useSignal(false);
  const referenceButton = useRef<HTMLButtonElement>(null);
  const closeReference = (): void => {
    reading.value = false;
    referenceButton.current?.focus();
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

  const mode = performing ? 'performing' : reading.value ? 'reading' : '';
  return (
    <main class={`page ${mode}`} data-code-hidden={stage.codeHidden.value || undefined}>
      <Header patch={instrument.patch} desk={desk}>
        {!performing && (
          <Tool
            name="Reference"
            icon="book"
            expanded={reading.value}
            buttonRef={referenceButton}
            onClick={() => (reading.value = !reading.value)}
          />
        )}
        <StageTools stage={stage} />
      </Header>
      <Code instrument={instrument} />
      <Flash count={instrument.applications} />
      {reading.value && <SidePanel patch={instrument.patch} onClose={closeReference} />}
      <Screen instrument={instrument} />
      <Transport instrument={instrument} />
    </main>
  );
}
