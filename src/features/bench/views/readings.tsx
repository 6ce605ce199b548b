import type { ComponentChildren, VNode } from 'preact';
import type { Bench } from '../bench';
import { channelIn, fixed, motionIn, phaseIn, ratioIn } from '../wording';
import { CURSOR_NAMES } from './cursors';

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

/** All the bench's numbers. A row stays when it has none, so that nothing moves under a slider. */
export function Readings({ bench }: { bench: Bench }): VNode {
  const measurement = bench.measurement.value;
  const { ratio, figure } = measurement ?? {};
  const cursors = bench.cursors.value;
  const [ax, ay, bx, by] = cursors.flat() as [number, number, number, number];
  return (
    <dl class="bench-readings">
      {bench.shows('readings') && (
        <>
          <Row name="X">{measurement && channelIn(measurement.x)}</Row>
          <Row name="Y">{measurement && channelIn(measurement.y)}</Row>
          <Row name="Ratio">{ratio && ratioIn(ratio)}</Row>
          <Row name="Phase">{figure && phaseIn(figure, bench.layout.value.radians)}</Row>
          <Row name="Figure">{measurement && motionIn(measurement)}</Row>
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
