import type { ComponentChildren, VNode } from 'preact';
import { EXAMPLES } from '../examples';
import type { Instrument } from '../instrument';
import type { Desk } from '../storage/desk';
import { Icon, Mark } from './icons';
import { Library } from './library';

export function Header(props: { instrument: Instrument; desk: Desk; children: ComponentChildren }): VNode {
  const { instrument, desk, children } = props;
  const { patch } = instrument;
  const [current = ''] = [...EXAMPLES].find(([, text]) => text === patch.text.value) ?? [];
  return (
    <header class="header">
      <h1>
        <Mark />
        Bowditch
      </h1>
      <p>Draw with sound</p>
      <div class="examples choice">
        <select
          aria-label="Examples"
          value={current}
          onChange={({ currentTarget }) => patch.open(EXAMPLES.get(currentTarget.value)!)}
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
      <a class="tool" href="learn/">
        Learn
      </a>
      <Library desk={desk} instrument={instrument} />
      {children}
    </header>
  );
}
