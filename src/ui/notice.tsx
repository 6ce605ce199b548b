import type { Signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import './notice.css';
import { IconButton } from './tool';

/** What came of the last thing that the user asked for, and what they may do about it. */
export interface Notice {
  readonly tone: 'done' | 'warning' | 'error';
  readonly text: string;
  readonly choices?: Readonly<Record<string, () => void>>;
}

export const NOT_LOADED: Notice = {
  tone: 'error',
  text: 'Part of Bowditch could not be loaded. Check the connection, then reload the page.',
};

/** Milliseconds that good news stays over the page. */
const GLANCE = 3000;
/** And if it offers something. */
const WHILE = 10_000;

export function NoticeBar({ notice, onDismiss }: { notice: Notice; onDismiss?: () => void }): VNode {
  return (
    <div class={`notice notice-bar ${notice.tone}`}>
      <span>{notice.text}</span>
      <div>
        {Object.entries(notice.choices ?? {}).map(([label, choose]) => (
          <button key={label} type="button" class="link-button" onClick={choose}>
            {label}
          </button>
        ))}
        {onDismiss && <IconButton name="close" label="Dismiss" onClick={onDismiss} />}
      </div>
    </div>
  );
}

export function Toast({ notice, hidden }: { notice: Signal<Notice | undefined>; hidden: boolean }): VNode {
  const shown = hidden ? undefined : notice.value;
  const dismiss = (): void => void (notice.value = undefined);
  useEffect(() => {
    const timer = shown?.tone === 'done' ? setTimeout(dismiss, shown.choices ? WHILE : GLANCE) : undefined;
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="toast" role="status" aria-label="Library">
      {shown && <NoticeBar notice={shown} onDismiss={dismiss} />}
    </div>
  );
}
