import type { ComponentChildren, VNode } from 'preact';
import { Tool } from '../../../ui/tool';
import type { Bench } from '../bench';
import { SLOWDOWNS } from '../layout';
import { describeChannel, describeMotion, describePhase, describeRatio, fixed } from '../wording';
import { CURSOR_NAMES } from './overlay';

function Row({ name, children }: { name: string; children: ComponentChildren }): VNode {
  return (
    <div data-name={name}>
      <dt>{name}</dt>
      <dd>{children ?? '–'}</dd>
    </div>
  );
}

function Point({ name, x, y }: { name: string; x: number; y: number }): VNode {
  return (
    <Row name={name}>
      <span class="axis-x">x {fixed(x, 3)}</span> <span class="axis-y">y {fixed(y, 3)}</span>
    </Row>
  );
}

/** All the bench's numbers. A row with no value stays in place, so that the layout does not shift while a slider is dragged. */
export function Readings({ bench }: { bench: Bench }): VNode {
  const measurement = bench.measurement.value;
  const { ratio, figure } = measurement ?? {};
  const cursors = bench.cursors.value;
  const [ax, ay, bx, by] = cursors.flat() as [number, number, number, number];
  return (
    <dl class="bench-readings">
      {bench.shows('readings') && (
        <>
          <Row name="X">{measurement && describeChannel(measurement.x)}</Row>
          <Row name="Y">{measurement && describeChannel(measurement.y)}</Row>
          <Row name="Ratio">{ratio && describeRatio(ratio)}</Row>
          <Row name="Phase">{figure && describePhase(figure, bench.layout.value.radians)}</Row>
          <Row name="Figure">{measurement && describeMotion(measurement)}</Row>
        </>
      )}
      {bench.shows('tangents') && (
        <Row name="Touches">
          {figure && (
            <>
              <span class="axis-x">side {figure.tangents.right.length}</span>{' '}
              <span class="axis-y">top {figure.tangents.top.length}</span>
            </>
          )}
        </Row>
      )}
      {bench.shows('tangents') && bench.shows('readings') && (
        <Row name="Crosses">
          {figure && `horizontal ${figure.crossings.horizontal}, vertical ${figure.crossings.vertical}`}
        </Row>
      )}
      {bench.shows('cursors') && (
        <>
          {cursors.map(([x, y], i) => (
            <Point key={i} name={CURSOR_NAMES[i]!} x={x} y={y} />
          ))}
          <Point name="B − A" x={bx - ax} y={by - ay} />
        </>
      )}
    </dl>
  );
}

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
