import type { VNode } from 'preact';
import { Icon, type IconName } from './icons';
import { keysOf, type Shortcut } from './shortcuts';

interface Props {
  readonly name: string;
  readonly icon: IconName;
  /** What it does, where the name leaves doubt. */
  readonly hint?: string;
  readonly shortcut?: Shortcut;
  readonly expanded?: boolean;
  /** It keeps the focus, which `disabled` would drop. */
  readonly idle?: boolean;
  readonly onClick: () => void;
}

/** A small button that shows an icon, and its name under the pointer. */
export function Tool({ name, icon, hint, shortcut, expanded, idle, onClick }: Props): VNode {
  const keys = shortcut && keysOf(shortcut);
  return (
    <button
      type="button"
      class="tool"
      title={name + (keys ? ` (${keys.label})` : '') + (hint ? `: ${hint}` : '')}
      aria-label={name}
      aria-keyshortcuts={keys?.aria}
      aria-expanded={expanded}
      aria-disabled={idle}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

/** As `Tool`, for a row of a list or a notice. */
export function IconButton(props: { name: IconName; label: string; onClick: () => void }): VNode {
  const { name, label, onClick } = props;
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} onClick={onClick}>
      <Icon name={name} />
    </button>
  );
}
