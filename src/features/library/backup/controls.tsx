import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { LibraryCommands } from '../commands';
import { backUpLibrary, restoreBackup } from './start';

/** The foot of the library: all of it to one file, and back. */
export function BackupControls({ commands }: { commands: LibraryCommands }): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const busy = useSignal(false);
  const expires = storageExpires(navigator.userAgent, isInstalled());

  const run = (task: Promise<void>): void => {
    busy.value = true;
    void task.finally(() => (busy.value = false));
  };
  const unlessBusy = (act: () => void) => (): void => {
    if (!busy.value) act();
  };
  const pick = (input: HTMLInputElement): void => {
    const file = input.files?.[0];
    // Or choosing the same file again would be no change.
    input.value = '';
    if (file) run(restoreBackup(commands, file));
  };

  return (
    <div class={`library-backup ${expires ? 'expires' : ''}`} role="group" aria-label="Backup">
      {expires && (
        <p role="note">
          <b>This browser may delete your patches after seven days without a visit.</b> Back them up. To keep
          them longer, add Bowditch to the Home Screen or Dock, and restore the backup there.
        </p>
      )}
      <span>The whole library</span>
      <button
        type="button"
        class="link-button"
        aria-disabled={busy.value}
        onClick={unlessBusy(() => run(backUpLibrary(commands)))}
      >
        Back up
      </button>
      <button
        type="button"
        class="link-button"
        aria-disabled={busy.value}
        onClick={unlessBusy(() => picker.current?.click())}
      >
        Restore
      </button>
      <input ref={picker} type="file" hidden onChange={({ currentTarget }) => pick(currentTarget)} />
    </div>
  );
}

/**
 * Whether the browser may delete the site's storage after seven days without a visit. WebKit does, unless the
 * site runs from the Home Screen or the Dock. It grants `persist()` only to sites that are exempt already.
 * Chromium also calls itself AppleWebKit, but on an iPhone, where it is WebKit, it never says "Chrome/".
 */
export const storageExpires = (userAgent: string, installed: boolean): boolean =>
  !installed && userAgent.includes('AppleWebKit/') && !/Chrom(e|ium)\//.test(userAgent);

/** `navigator.standalone` is Apple's own. */
export const isInstalled = (): boolean =>
  ('standalone' in navigator && navigator.standalone === true) ||
  matchMedia('(display-mode: standalone)').matches;
