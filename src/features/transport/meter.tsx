import { type ReadonlySignal, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { INK } from '../../editor/appearance';

/** Decibels at the left end of the meter and of the volume. */
export const QUIETEST = -60;
/** Decibels to a lamp. */
const STEP = 4;

type Levels = ReadonlySignal<readonly number[] | undefined>;

export function Meter({ levels }: { levels: Levels }): VNode {
  return (
    <div class="meter">
      <Channel levels={levels} index={0} axis="x" name="X, left speaker" />
      <Channel levels={levels} index={1} axis="y" name="Y, right speaker" />
    </div>
  );
}

function Channel(props: { levels: Levels; index: number; axis: 'x' | 'y'; name: string }): VNode {
  const { levels, index, axis, name } = props;
  const level = useComputed(() => {
    const decibels = Math.min(0, Math.max(QUIETEST, levels.value?.[index] ?? QUIETEST));
    return Math.round(decibels / STEP) * STEP;
  }).value;
  return (
    <div
      role="meter"
      title={name}
      aria-label={name}
      aria-valuemin={QUIETEST}
      aria-valuemax={0}
      aria-valuenow={level}
      aria-valuetext={level > QUIETEST ? `${level} dB` : 'silent'}
      style={{
        color: INK[axis],
        '--lamps': -QUIETEST / STEP,
        '--filled': `${100 * (1 - level / QUIETEST)}%`,
      }}
    >
      {axis.toUpperCase()}
      <span class="lamps" />
    </div>
  );
}
