import { type ReadonlySignal, type Signal, useSignal } from '@preact/signals';
import { createPortal, type VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Icon } from '../../ui/icons';
import { NoticeBar } from '../../ui/notice';
import type { LibraryCommands } from './commands';
import type { LibraryDialog } from './dialog';
import { useSaveKey } from './listeners';
import { type Trouble, TROUBLES } from './storage/database';

/** Milliseconds after the first picture at which the dialog is fetched, so that it is there for Ctrl+S. */
const HEAD_START = 500;
const LOST = 'Your patches could not be listed. Check the connection, then reload the page.';

/** Why the library's dialog is open. */
export type Purpose = 'browsing' | 'naming';

interface Props {
  readonly commands: LibraryCommands;
  readonly shown: Signal<Purpose | undefined>;
  /** Whether the page has its first picture. */
  readonly drawn: ReadonlySignal<boolean>;
  readonly onFiles: (files: readonly File[]) => Promise<boolean>;
}

function TroubleNotice({ trouble }: { trouble: Trouble | undefined }): VNode | null {
  const dismissed = useSignal<Trouble | undefined>(undefined);
  useEffect(() => void (dismissed.value = undefined), [trouble]);
  if (!trouble || trouble === dismissed.value) return null;
  return (
    <div class="header-strip" role="alert" aria-label="Storage">
      <NoticeBar
        notice={{ tone: 'warning', text: TROUBLES[trouble] }}
        onDismiss={() => (dismissed.value = trouble)}
      />
    </div>
  );
}

/** The library's place in the header: its button, its dialog, Ctrl+S, and a warning if storage fails. */
export function LibraryButton({ commands, shown, drawn, onFiles }: Props): VNode {
  const Dialog = useSignal<typeof LibraryDialog | undefined>(undefined);
  const load = async (): Promise<void> => void (Dialog.value = (await import('./dialog')).LibraryDialog);
  useEffect(() => {
    if (drawn.value) setTimeout(() => void load().catch(() => undefined), HEAD_START);
  }, [drawn.value]);
  useEffect(() => {
    if (!shown.value) return;
    load().catch(() => {
      shown.value = undefined;
      commands.notice.value = { tone: 'error', text: LOST };
    });
  }, [shown.value]);

  const show = (purpose: Purpose | undefined): void => {
    commands.notice.value = undefined;
    shown.value = purpose;
  };
  useSaveKey(() => {
    if (shown.peek()) return;
    const name = commands.savedVersion?.name;
    if (name === undefined) show('naming');
    else void commands.save(name);
  });

  return (
    <>
      <button
        type="button"
        class="tool"
        aria-label="Your patches"
        title="Your patches"
        aria-haspopup="dialog"
        onClick={() => show('browsing')}
      >
        <Icon name="folder" />
      </button>
      <TroubleNotice trouble={commands.library.database.trouble.value} />
      {/* Outside the header, which fades in performance mode and lies under other layers. */}
      {shown.value &&
        Dialog.value &&
        createPortal(
          <Dialog.value
            commands={commands}
            naming={shown.value === 'naming'}
            onFiles={onFiles}
            onClose={() => show(undefined)}
          />,
          document.body,
        )}
    </>
  );
}
