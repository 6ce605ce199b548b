import type { VNode } from 'preact';
import { Tool } from '../../../ui/tool';
import type { Bench } from '../bench';
import { SLOWDOWNS } from '../parts';

/** How fast the dot goes, and the buttons that hold and step it. */
export function Speed({ bench }: { bench: Bench }): VNode {
  const { layout, held } = bench;
  const { slowdown } = layout.value;
  const speeds = SLOWDOWNS.toReversed();
  const notch = speeds.indexOf(slowdown);
  const choose = (chosen: number): void => {
    layout.value = { ...layout.value, slowdown: speeds[chosen]! };
    held.value = false;
  };
  return (
    <div class="bench-speed">
      <label>
        <span>Speed</span>
        <input
          type="range"
          class="track"
          min={0}
          max={speeds.length - 1}
          value={notch}
          style={{ '--position': notch / (speeds.length - 1) }}
          aria-valuetext={slowdown === 1 ? 'real time' : `${slowdown} times slower`}
          onInput={({ currentTarget }) => choose(currentTarget.valueAsNumber)}
        />
        <span aria-hidden="true">{slowdown === 1 ? 'real' : `1/${slowdown}`}</span>
      </label>
      <Tool name="Step back" icon="back" onClick={() => bench.step(-1)} />
      <Tool
        name={held.value ? 'Release the dot' : 'Hold the dot'}
        icon={held.value ? 'resume' : 'pause'}
        onClick={() => (held.value = !held.value)}
      />
      <Tool name="Step on" icon="forward" onClick={() => bench.step(1)} />
    </div>
  );
}
