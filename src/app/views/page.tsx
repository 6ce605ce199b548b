import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Instrument } from '../instrument';
import type { Desk } from '../storage/desk';
import '../styles/page.css';
import { Code } from './code';
import { Header } from './header';
import { Icon } from './icons';
import { Screen } from './screen';
import { SidePanel } from './side-panel';
import { Transport } from './transport';

export function Page({ instrument, desk }: { instrument: Instrument; desk: Desk }): VNode {
  const reading = useSignal(false);
  const referenceButton = useRef<HTMLButtonElement>(null);
  const closeReference = (): void => {
    reading.value = false;
    referenceButton.current?.focus();
  };
  return (
    <main class={reading.value ? 'page reading' : 'page'}>
      <Header patch={instrument.patch} desk={desk}>
        <button
          type="button"
          class="tool"
          ref={referenceButton}
          aria-label="Reference"
          title="Reference"
          aria-expanded={reading.value}
          onClick={() => (reading.value = !reading.value)}
        >
          <Icon name="book" />
        </button>
      </Header>
      <Code instrument={instrument} />
      {reading.value && <SidePanel patch={instrument.patch} onClose={closeReference} />}
      <Screen instrument={instrument} />
      <Transport instrument={instrument} />
    </main>
  );
}
