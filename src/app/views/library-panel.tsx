import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { onRestore } from '../backup/other-tabs';
import { TROUBLES } from '../storage/database';
import type { Contents, Origin } from '../storage/format';
import type { Librarian } from '../storage/librarian';
import { MAX_NAME, tidyName } from '../storage/shelf';
import '../styles/library.css';
import { BackupControls } from './library-backup';
import { importFiles } from './library-commands';
import { Glyph, GlyphButton } from './library-glyphs';
import { useSaveKey } from './library-key';
import { HistoryList, SavedList } from './library-lists';
import { Notice } from './library-notices';

const LISTS = { Saved: SavedList, History: HistoryList };

interface Props {
  readonly librarian: Librarian;
  /** Whether to start in the name field. On a phone, that brings up the keyboard. */
  readonly naming: boolean;
  readonly onClose: () => void;
}

export function Panel({ librarian, naming, onClose }: Props): VNode {
  const { desk, remark } = librarian;
  const dialog = useRef<HTMLDialogElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const picker = useRef<HTMLInputElement>(null);
  const tab = useSignal<keyof typeof LISTS>('Saved');
  const name = useSignal('');
  const [origin, trouble] = [desk.autosave.origin.value, desk.trouble.value];
  const List = LISTS[tab.value];
  const close = (): void => dialog.current?.close();

  useLayoutEffect(() => void (name.value = origin?.name ?? ''), [origin?.name]);
  useLayoutEffect(() => {
    dialog.current?.showModal();
    (naming ? field : dialog).current?.focus();
    const refresh = (): void => void librarian.refresh();
    refresh();
    // Another tab may have saved meanwhile.
    addEventListener('focus', refresh);
    return () => removeEventListener('focus', refresh);
  }, []);

  useLayoutEffect(() => onRestore(() => void librarian.refresh()), []);

  useSaveKey(() => field.current?.form?.requestSubmit());

  const save = (event: Event): void => {
    event.preventDefault();
    void librarian.save(tidyName(name.value));
  };
  const open = (contents: Contents, from?: Origin): void => {
    librarian.open(contents, from);
    close();
  };
  const pick = async (input: HTMLInputElement): Promise<void> => {
    const files = Array.from(input.files ?? []);
    // Or choosing the same file again would be no change.
    input.value = '';
    if (await importFiles(librarian, files)) close();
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
      <div class="library-sheet">
        <div class="library-title">
          <h2 id="library-title">Your patches</h2>
          <GlyphButton name="close" label="Close" onClick={close} />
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
        <div class="library-remarks" role="status" aria-label="Outcome">
          {remark.value && <Notice remark={remark.value} onDismiss={() => (remark.value = undefined)} />}
          {trouble && <Notice remark={{ tone: 'warning', text: TROUBLES[trouble] }} />}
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
        <List librarian={librarian} onOpen={open} />
        <div class="library-files">
          <button type="button" class="library-button" onClick={() => picker.current?.click()}>
            <Glyph name="upload" /> Open a file
          </button>
          <button
            type="button"
            class="library-button"
            onClick={() =>
              void librarian.download(tidyName(name.value) || (desk.follower?.file.peek().name ?? ''))
            }
          >
            <Glyph name="download" /> Download {librarian.patch.work.value.files.size > 0 ? '.zip' : '.xy'}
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
        <BackupControls librarian={librarian} />
      </div>
    </dialog>
  );
}
