import { useSignal } from '@preact/signals';
import { type ComponentChildren, createPortal, type VNode } from 'preact';
import { useEffect, useLayoutEffect, useMemo } from 'preact/hooks';
import type { Instrument } from '../../playback/playback';
import { Glyph } from '../../ui/glyphs';
import { NOT_LOADED } from '../../ui/notice';
import { FileDrop } from '../file-import/drop-zone';
import { LibraryCommands } from './commands';
import type { Panel } from './dialog';
import type { Desk } from './library';
import { Following, Toast, TroubleNotice } from './notices';
import './notices.css';
import { useSaveKey } from './save-key';

/** Milliseconds after the first picture at which the panel is fetched, so that it is there for Ctrl+S. */
const HEAD_START = 500;
const LOST = 'Your patches could not be listed. Check the connection, then reload the page.';

/** Outside the header, which fades in performance mode and lies under other layers. */
function Overlay({ children }: { children: ComponentChildren }): VNode {
  const layer = useMemo(() => document.createElement('div'), []);
  useLayoutEffect(() => {
    document.body.append(layer);
    return () => layer.remove();
  }, []);
  return <>{createPortal(children, layer)}</>;
}

export function Library({ desk, instrument }: { desk: Desk; instrument: Instrument }): VNode {
  const commands = useMemo(() => new LibraryCommands(desk, instrument), [desk, instrument]);
  const shown = useSignal<'browsing' | 'naming' | undefined>(undefined);

  const panel = useSignal<typeof Panel | undefined>(undefined);
  const load = async (): Promise<void> => void (panel.value = (await import('./dialog')).Panel);
  const drawn = instrument.patch.compiled.value;
  useEffect(() => {
    if (drawn) setTimeout(() => void load().catch(() => undefined), HEAD_START);
  }, [drawn]);

  const show = (purpose: typeof shown.value): void => {
    commands.notice.value = undefined;
    shown.value = purpose;
    if (!purpose) return;
    load().catch(() => {
      shown.value = undefined;
      commands.notice.value = { tone: 'error', text: LOST };
    });
  };

  const drop = (files: File[]): void => {
    shown.value = undefined;
    import('./backup/start').then(
      ({ importFiles }) => importFiles(commands, files, () => show('browsing')),
      () => (commands.notice.value = NOT_LOADED),
    );
  };

  useSaveKey(() => {
    if (shown.peek()) return;
    const origin = desk.autosave.origin.peek();
    if (origin) void commands.save(origin.name);
    else show('naming');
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
        <Glyph name="folder" />
      </button>
      {desk.follower && <Following follower={desk.follower} patch={instrument.patch} />}
      <TroubleNotice trouble={desk.trouble.value} />
      <Overlay>
        <Toast notice={commands.notice} hidden={shown.value !== undefined} />
        <FileDrop onDrop={drop} />
        {shown.value && panel.value && (
          <panel.value
            commands={commands}
            naming={shown.value === 'naming'}
            onClose={() => show(undefined)}
          />
        )}
      </Overlay>
    </>
  );
}
