import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from '../../ui/icons';
import { NoticeBar } from '../../ui/notice';
import { IconButton } from '../../ui/tool';
import { BackupControls } from './backup/controls';
import type { LibraryCommands } from './commands';
import './dialog.css';
import type { Stored } from './library';
import { HistoryList, SavedList, UnusedFiles } from './lists';
import { useSaveKey } from './listeners';
import { TROUBLES } from './storage/database';
import { MAX_NAME, tidyName } from './storage/saved-patches';

const LISTS = { Saved: SavedList, History: HistoryList };

interface Props {
  readonly commands: LibraryCommands;
  /** Whether to start in the name field. On a phone, that brings up the keyboard. */
  readonly naming: boolean;
  /** Says whether something was opened. */
  readonly onFiles: (files: readonly File[]) => Promise<boolean>;
  readonly onClose: () => void;
}

export function LibraryDialog({ commands, naming, onFiles, onClose }: Props): VNode {
  const { doc, library, notice } = commands;
  const dialog = useRef<HTMLDialogElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const picker = useRef<HTMLInputElement>(null);
  const tab = useSignal<keyof typeof LISTS>('Saved');
  const name = useSignal('');
  const [origin, trouble] = [commands.savedVersion, library.database.trouble.value];
  const List = LISTS[tab.value];
  const close = (): void => dialog.current?.close();

  useLayoutEffect(() => void (name.value = origin?.name ?? ''), [origin?.name]);
  useLayoutEffect(() => {
    dialog.current?.showModal();
    (naming ? field : dialog).current?.focus();
    const refresh = (): void => void library.refresh();
    refresh();
    // Typing in another tab adds to the history, and is not announced.
    addEventListener('focus', refresh);
    return () => removeEventListener('focus', refresh);
  }, []);
  useLayoutEffect(() => void commands.readHistory(), [library.patches.value, doc.contents.value, trouble]);

  useSaveKey(() => field.current?.form?.requestSubmit());

  const save = (event: Event): void => {
    event.preventDefault();
    void commands.save(tidyName(name.value));
  };
  const open = (stored: Stored): void => {
    void commands.open(stored);
    close();
  };
  const pick = async (input: HTMLInputElement): Promise<void> => {
    const files = Array.from(input.files ?? []);
    // Or choosing the same file again would be no change.
    input.value = '';
    if (await onFiles(files)) close();
  };

  return (
    <dialog
      class="library"
      ref={dialog}
      tabIndex={-1}
      aria-labelledby="library-title"
      onClose={onClose}
      // Escape closes this, and must not end performance mode as well.
      onKeyDown={(event) => event.key === 'Escape' && event.stopPropagation()}
      onMouseDown={(event) => event.target === dialog.current && close()}
    >
      <div class="library-body">
        <div class="library-title">
          <h2 id="library-title">Your patches</h2>
          <IconButton name="close" label="Close" onClick={close} />
        </div>
        <form class="library-form" onSubmit={save}>
          <input
            ref={field}
            aria-label="Name"
            placeholder="Name this patch"
            required
            pattern=".*\S.*"
            maxLength={MAX_NAME}
            autocomplete="off"
            spellcheck={false}
            value={name.value}
            onInput={({ currentTarget }) => (name.value = currentTarget.value)}
          />
          <button type="submit" class="library-button lit" title="Ctrl+S, or Cmd+S">
            Save
          </button>
        </form>
        <div class="library-notices" role="status" aria-label="Outcome">
          {notice.value && <NoticeBar notice={notice.value} onDismiss={() => (notice.value = undefined)} />}
          {trouble && <NoticeBar notice={{ tone: 'warning', text: TROUBLES[trouble] }} />}
        </div>
        <div class="library-tabs" role="group" aria-label="List">
          {(['Saved', 'History'] as const).map((title) => (
            <button
              key={title}
              type="button"
              aria-pressed={tab.value === title}
              onClick={() => (tab.value = title)}
            >
              {title}
            </button>
          ))}
        </div>
        <List commands={commands} onOpen={open} />
        <UnusedFiles commands={commands} />
        <div class="library-files">
          <button type="button" class="library-button" onClick={() => picker.current?.click()}>
            <Icon name="upload" /> Open a file
          </button>
          <button
            type="button"
            class="library-button"
            onClick={() => void commands.download(tidyName(name.value) || (doc.label.peek().name ?? ''))}
          >
            <Icon name="save" /> Download {doc.contents.value.files.size > 0 ? '.zip' : '.xy'}
          </button>
          {/* No `accept`: iOS greys out every file whose type it does not know, and so every patch. */}
          <input
            ref={picker}
            type="file"
            multiple
            hidden
            onChange={({ currentTarget }) => void pick(currentTarget)}
          />
        </div>
        <BackupControls commands={commands} />
      </div>
    </dialog>
  );
}
