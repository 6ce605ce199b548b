import type { VNode } from 'preact';
import { EXAMPLES } from '../examples';
import type { Patch } from '../patch';
import { Icon, Mark } from './icons';

export function Header({ patch }: { patch: Patch }): VNode {
  const [current = ''] = [...EXAMPLES].find(([, text]) => text === patch.text.value) ?? [];
  return (
    <header class="header">
      <h1>
        <Mark />
        Bowditch
      </h1>
      <p>Draw with sound</p>
      <div class="examples">
        <select
          aria-label="Examples"
          value={current}
          onChange={({ currentTarget }) => patch.edit(EXAMPLES.get(currentTarget.value)!)}
        >
          <option value="" disabled hidden>
            Examples
          </option>
          {[...EXAMPLES.keys()].map((title) => (
            <option key={title}>{title}</option>
          ))}
        </select>
        <Icon name="open" />
      </div>
    </header>
  );
}
