import { useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import type { Stage } from '../stage';
import '../styles/stage.css';
import { Tool } from './tool';

/** Milliseconds that the controls stay in view after the pointer has come to rest. */
const LINGER = 2500;

export function StageTools({ stage }: { stage: Stage }): VNode {
  const performing = stage.performing.value;
  useSignalEffect(() => (stage.performing.value ? markRest(document.body) : undefined));
  return (
    <>
      {performing && (
        <Tool
          name={stage.codeHidden.value ? 'Show code' : 'Hide code'}
          icon="code"
          shortcut="toggle-code"
          onClick={() => stage.toggleCode()}
        />
      )}
      <Tool
        name={performing ? 'Leave performance mode' : 'Performance mode'}
        icon={performing ? 'shrink' : 'expand'}
        onClick={() => (performing ? stage.leave() : stage.enter())}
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
