import { type Signal, useComputed, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Patch } from '../../build/live-patch';
import { GlyphButton } from '../../ui/glyphs';
import type { Notice } from '../../ui/notice';
import type { Follower } from '../served-file/follower';
import { type Trouble, TROUBLES } from './storage/database';

/** Milliseconds that good news stays over the page. */
const GLANCE = 3000;
/** And if it offers something. */
const WHILE = 10_000;

export function NoticeBar({ notice, onDismiss }: { notice: Notice; onDismiss?: () => void }): VNode {
  return (
    <div class={`notice library-notice ${notice.tone}`}>
      <span>{notice.text}</span>
      <div>
        {Object.entries(notice.choices ?? {}).map(([label, choose]) => (
          <button key={label} type="button" class="library-link" onClick={choose}>
            {label}
          </button>
        ))}
        {onDismiss && <GlyphButton name="close" label="Dismiss" onClick={onDismiss} />}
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
    <div class="library-toast" role="status" aria-label="Library">
      {shown && <NoticeBar notice={shown} onDismiss={dismiss} />}
    </div>
  );
}

export function TroubleNotice({ trouble }: { trouble: Trouble | undefined }): VNode | null {
  const dismissed = useSignal<Trouble | undefined>(undefined);
  useEffect(() => void (dismissed.value = undefined), [trouble]);
  if (!trouble || trouble === dismissed.value) return null;
  return (
    <div class="library-strip" role="alert" aria-label="Storage">
      <NoticeBar
        notice={{ tone: 'warning', text: TROUBLES[trouble] }}
        onDismiss={() => (dismissed.value = trouble)}
      />
    </div>
  );
}

export function Following({ follower, patch }: { follower: Follower; patch: Patch }): VNode {
  const { name, fault } = follower.file.value;
  const differs = useComputed(() => patch.text.value !== follower.file.value.text);
  const state = !follower.connected.value ? 'gone' : fault ? 'faulty' : 'live';
  const file = <code>{name}</code>;
  return (
    <div class={`library-strip following ${state}`}>
      <span role="status" aria-label="Followed file">
        {state === 'gone' && <>The server has gone. Waiting to follow {file} again.</>}
        {state === 'faulty' && (
          <>
            {file}: {fault}
          </>
        )}
        {state === 'live' && (
          <>
            Following {file}
            {differs.value && '. Changes here are not written to it.'}
          </>
        )}
      </span>
      {differs.value && (
        <button type="button" class="library-link" onClick={() => follower.show(patch)}>
          Show the file
        </button>
      )}
    </div>
  );
}
