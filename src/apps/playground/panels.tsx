// The side panels. Each loads when it is first opened, and is given here what it needs of other features.
import type { VNode } from 'preact';
import { Icon, type IconName } from '../../ui/icons';
import type { PanelProps } from '../../ui/panel';
import { useLazy } from '../../ui/use-lazy';
import type { PlaygroundParts } from './parts';

type View = (props: PanelProps, parts: PlaygroundParts) => VNode;

const PANELS = {
  async reference(): Promise<View> {
    const { Reference } = await import('../../features/reference/panel');
    return (props) => <Reference {...props} />;
  },
  async gallery(): Promise<View> {
    const [{ GalleryPanel }, { goToStep }] = await Promise.all([
      import('../../features/gallery/panel'),
      import('../../features/tour/tour'),
    ]);
    return (props) => <GalleryPanel {...props} onTour={() => goToStep(props.doc, 0)} />;
  },
  async screen(): Promise<View> {
    const { ScreenPanel } = await import('../../features/screen-settings/panel');
    return (props) => <ScreenPanel {...props} />;
  },
  async sound(): Promise<View> {
    const [{ SoundPanel }, { SoundFileChooser }, { MidiSection }] = await Promise.all([
      import('../../features/devices/panel'),
      import('../../features/sound-file/chooser'),
      import('../../features/midi/views'),
    ]);
    return (props, { devices, soundFiles }) => (
      <SoundPanel
        {...props}
        loader={devices}
        before={<SoundFileChooser player={soundFiles} />}
        after={<MidiSection {...props} />}
      />
    );
  },
  async bench(): Promise<View> {
    const [{ BenchPanel }, { writeAddress }] = await Promise.all([
      import('../../features/bench/views/panel'),
      import('../../features/exercises/address'),
    ]);
    return (props) => (
      <BenchPanel {...props} exerciseFrom={(link) => `learn/exercises.html${writeAddress({ link })}`} />
    );
  },
  async export(): Promise<View> {
    const { ExportPanel } = await import('../../features/export/panel');
    return (props, { soundFiles }) => <ExportPanel {...props} file={soundFiles.file} />;
  },
  async share(): Promise<View> {
    const { SharePanel } = await import('../../features/share/panel');
    return (props, { devices }) => (
      <SharePanel {...props} watchingInput={devices.devices.value?.input.watching} />
    );
  },
};

export type PanelName = keyof typeof PANELS;

/** Those that have a button over the transport. */
const TABS: readonly (readonly [PanelName, label: string, IconName])[] = [
  ['screen', 'Screen', 'knobs'],
  ['sound', 'Sound', 'plug'],
  ['bench', 'Bench', 'ruler'],
  ['export', 'Export', 'save'],
  ['share', 'Share', 'link'],
];

const LOST = 'This panel could not be loaded. Check the connection, then reload the page.';

/** The place on the page of whichever panel is open. */
export function SidePanel({
  name,
  parts,
  onClose,
}: {
  name: PanelName;
  parts: PlaygroundParts;
  onClose: () => void;
}): VNode {
  const view = useLazy(true, () => PANELS[name]());
  return (
    <div class="side-panel" aria-busy={!view}>
      {view === 'lost' ? <p class="notice error">{LOST}</p> : view?.({ ...parts.workspace, onClose }, parts)}
    </div>
  );
}

interface Props {
  readonly open: PanelName | undefined;
  readonly onToggle: (name: PanelName) => void;
}

/** The buttons that open the side panels. */
export function PanelButtons({ open, onToggle }: Props): VNode {
  return (
    <div class="panel-buttons" role="group" aria-label="Panels">
      {TABS.map(([name, label, icon]) => (
        <button
          key={name}
          type="button"
          class="tool"
          aria-expanded={open === name}
          onClick={() => onToggle(name)}
        >
          <Icon name={icon} />
          {label}
        </button>
      ))}
    </div>
  );
}
