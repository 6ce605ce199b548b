import type { FunctionComponent, VNode } from 'preact';
import type { PanelProps } from './panel';
import { useLazy } from './use-lazy';

const LOST = 'This panel could not be loaded. Check the connection, then reload the page.';

/** Each loads when first opened. */
const PANELS = {
  reference: async () => (await import('./reference')).Reference,
  gallery: async () => (await import('../gallery/panel')).GalleryPanel,
  share: async () => (await import('./share/panel')).SharePanel,
  screen: async () => (await import('./settings/panel')).ScreenPanel,
  sound: async () => (await import('./sound/panel')).SoundPanel,
  bench: async () => (await import('../lab/views/panel')).BenchPanel,
  export: async () => (await import('./export/panel')).ExportPanel,
} satisfies Record<string, () => Promise<FunctionComponent<PanelProps>>>;

export type PanelName = keyof typeof PANELS;

/** The place on the page of whichever panel is open. */
export function SidePanel({ name, ...props }: PanelProps & { name: PanelName }): VNode {
  const Loaded = useLazy<FunctionComponent<PanelProps>>(true, PANELS[name]);
  return (
    <div class="side-panel" aria-busy={!Loaded}>
      {Loaded === 'lost' && <p class="notice error">{LOST}</p>}
      {typeof Loaded === 'function' && <Loaded {...props} />}
    </div>
  );
}
