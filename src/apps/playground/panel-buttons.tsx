import type { VNode } from 'preact';
import { Icon, type IconName } from '../../ui/icons';
import type { PanelName } from './side-panel';

const TABS: readonly (readonly [PanelName, label: string, IconName])[] = [
  ['screen', 'Screen', 'knobs'],
  ['sound', 'Sound', 'plug'],
  ['bench', 'Bench', 'ruler'],
  ['export', 'Export', 'save'],
  ['share', 'Share', 'link'],
];

interface Props {
  readonly open: PanelName | undefined;
  readonly onToggle: (name: PanelName) => void;
}

/** The buttons that open the side panels. */
export function PanelButtons({ open, onToggle }: Props): VNode {
  return (
    <div class="rack" role="group" aria-label="Panels">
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
