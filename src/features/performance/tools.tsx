import { useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { Tool } from '../../ui/tool';
import type { PerformanceMode } from './mode';
import './performance.css';

/** Milliseconds that the controls stay in view after the pointer has come to rest. */
const LINGER = 2500;

export function PerformanceTools({ mode }: { mode: PerformanceMode }): VNode {
  const performing = mode.performing.value;
  useSignalEffect(() => (mode.performing.value ? markRest(document.body) : undefined));
  return (
    <>
      {performing && (
        <Tool
          name={mode.codeHidden.value ? 'Show code' : 'Hide code'}
          icon="code"
          shortcut="toggle-code"
          onClick={() => mode.toggleCode()}
        />
      )}
      <Tool
        name={performing ? 'Leave performance mode' : 'Performance mode'}
        icon={performing ? 'shrink' : 'expand'}
        onClick={() => (performing ? mode.leave() : mode.enter())}
      />
    </>
  );
}

/** Gives the element the class `at-rest` while the pointer is still. */
function markRest(element: HTMLElement): () => void {
  const lifetime = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const wake = (): void => {
    clearTimeout(timer);
    element.classList.remove('at-rest');
    if (!lifetime.signal.aborted) timer = setTimeout(() => element.classList.add('at-rest'), LINGER);
  };
  for (const type of ['pointermove', 'pointerdown'])
    addEventListener(type, wake, { capture: true, signal: lifetime.signal });
  wake();
  return () => {
    lifetime.abort();
    wake();
  };
}
