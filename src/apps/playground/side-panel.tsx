import type { FunctionComponent, VNode } from 'preact';
import type { PanelProps } from '../../ui/panel';
import { useLazy } from '../../ui/use-lazy';

const LOST = 'This panel could not be loaded. Check the connection, then reload the page.';

/** Each loads when first opened. */
const PANELS = {
  reference: async () => (await import('../../features/reference/panel')).Reference,
  gallery: async () => (await import('../../features/gallery/panel')).GalleryPanel,
  share: async () => (await import('../../features/share/panel')).SharePanel,
  screen: async () => (await import('../../features/screen-settings/panel')).ScreenPanel,
  sound: async () => (await import('../../features/devices/panel')).SoundPanel,
  bench: async () => (await import('../../features/bench/views/panel')).BenchPanel,
  export: async () => (await import('../../features/export/panel')).ExportPanel,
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
