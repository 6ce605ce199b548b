import { useSignal } from '@preact/signals';
import { type ComponentChildren, createPortal, type VNode } from 'preact';
import { useEffect, useLayoutEffect, useMemo } from 'preact/hooks';
import type { Instrument } from '../instrument';
import type { Desk } from '../storage/desk';
import { Librarian } from '../storage/librarian';
import { NOT_LOADED } from '../storage/remark';
import '../styles/library-notices.css';
import { FileDrop } from './library-drop';
import { Glyph } from './library-glyphs';
import { useSaveKey } from './library-key';
import { Following, Toast, TroubleNotice } from './library-notices';
import type { Panel } from './library-panel';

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
  const librarian = useMemo(() => new Librarian(desk, instrument), [desk, instrument]);
  const shown = useSignal<'browsing' | 'naming' | undefined>(undefined);

  const panel = useSignal<typeof Panel | undefined>(undefined);
  const load = async (): Promise<void> => void (panel.value = (await import('./library-panel')).Panel);
  const drawn = instrument.patch.compiled.value;
  useEffect(() => {
    if (drawn) setTimeout(() => void load().catch(() => undefined), HEAD_START);
  }, [drawn]);

  const show = (purpose: typeof shown.value): void => {
    librarian.remark.value = undefined;
    shown.value = purpose;
    if (!purpose) return;
    load().catch(() => {
      shown.value = undefined;
      librarian.remark.value = { tone: 'error', text: LOST };
    });
  };

  const drop = (files: File[]): void => {
    shown.value = undefined;
    import('./library-commands').then(
      ({ importFiles }) => importFiles(librarian, files, () => show('browsing')),
      () => (librarian.remark.value = NOT_LOADED),
    );
  };

  useSaveKey(() => {
    if (shown.peek()) return;
    const origin = desk.autosave.origin.peek();
    if (origin) void librarian.save(origin.name);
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
        <Toast remark={librarian.remark} hidden={shown.value !== undefined} />
        <FileDrop onDrop={drop} />
        {shown.value && panel.value && (
          <panel.value
            librarian={librarian}
            naming={shown.value === 'naming'}
            onClose={() => show(undefined)}
          />
        )}
      </Overlay>
    </>
  );
}
