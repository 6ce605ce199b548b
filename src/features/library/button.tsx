import { type ReadonlySignal, type Signal, useSignal } from '@preact/signals';
import { createPortal, type VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Icon } from '../../ui/icons';
import { type Notice, NoticeBar } from '../../ui/notice';
import type { LibraryCommands } from './commands';
import type { LibraryDialog } from './dialog';
import type { Library } from './library';
import { ignoreDoubleClicks, useSaveKey } from './listeners';
import { type StorageTrouble, TROUBLES } from './storage/database';

/** Milliseconds after the first picture at which the dialog is fetched, so that it is there for Ctrl+S. */
const PRELOAD_AFTER = 500;
const LOST = 'Your patches could not be reached. Check the connection, then reload the page.';

/** Why the library's dialog is open. */
export type Purpose = 'browsing' | 'naming';

interface Props {
  readonly library: Library;
  readonly loadCommands: () => Promise<LibraryCommands>;
  readonly notice: Signal<Notice | undefined>;
  readonly shown: Signal<Purpose | undefined>;
  /** Whether the page has its first picture. */
  readonly drawn: ReadonlySignal<boolean>;
  readonly onFiles: (files: readonly File[]) => Promise<boolean>;
}

function TroubleNotice({ trouble }: { trouble: StorageTrouble | undefined }): VNode | null {
  const dismissed = useSignal<StorageTrouble | undefined>(undefined);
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
export function LibraryButton({ library, loadCommands, notice, shown, drawn, onFiles }: Props): VNode {
  const loaded = useSignal<{ commands: LibraryCommands; Dialog: typeof LibraryDialog } | undefined>(
    undefined,
  );
  const load = async (): Promise<void> => {
    const [commands, { LibraryDialog }] = await Promise.all([loadCommands(), import('./dialog')]);
    loaded.value ??= { commands, Dialog: LibraryDialog };
  };
  const fail = (): void => {
    shown.value = undefined;
    notice.value = { tone: 'error', text: LOST };
  };
  useEffect(() => {
    if (drawn.value) setTimeout(() => void load().catch(() => undefined), PRELOAD_AFTER);
  }, [drawn.value]);
  useEffect(() => void (shown.value && load().catch(fail)), [shown.value]);
  useEffect(ignoreDoubleClicks, []);

  const show = (purpose: Purpose | undefined): void => {
    notice.value = undefined;
    shown.value = purpose;
  };
  useSaveKey(() => {
    if (shown.peek()) return;
    if (library.doc.label.peek().savedAt === undefined) show('naming');
    else
      loadCommands().then(
        (commands) => commands.savedVersion && commands.save(commands.savedVersion.name),
        fail,
      );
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
      <TroubleNotice trouble={library.database.trouble.value} />
      {/* Outside the header, which fades in performance mode and lies under other layers. */}
      {shown.value &&
        loaded.value &&
        createPortal(
          <loaded.value.Dialog
            commands={loaded.value.commands}
            naming={shown.value === 'naming'}
            onFiles={onFiles}
            onClose={() => show(undefined)}
          />,
          document.body,
        )}
    </>
  );
}
