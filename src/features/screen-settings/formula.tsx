import type { VNode } from 'preact';
import type { SettingName } from '../../library/screen-settings';
import type { ScreenControls } from './controls';

/** Stands in for the control of a setting that the patch works out, until the user gives that up. */
export function Formula(props: { controls: ScreenControls; name: SettingName; label: string }): VNode {
  const { controls, name, label } = props;
  const { value, expression } = controls.state(name);
  return (
    <div class="field formula">
      <span>{label}</span>
      <code title={expression}>{expression}</code>
      <button
        type="button"
        title="Use a fixed value instead"
        aria-label={`Replace ${label} with a fixed value`}
        onClick={({ currentTarget }) => {
          currentTarget.closest<HTMLElement>('.sheet-body')?.focus();
          controls.set(name, value);
        }}
      >
        Replace
      </button>
    </div>
  );
}
