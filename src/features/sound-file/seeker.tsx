import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { clock } from './captions';
import type { OpenFile } from './open-file';

/** Seconds that an arrow key moves by, or less in a file too short for `FEWEST_STEPS` of them. */
const STEP = 5;
const FEWEST_STEPS = 20;
const DIRECTIONS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
};
/** Seconds. A shorter loop turns too fast to follow, and its thumb would only flicker. */
const BLUR = 0.5;

/** The time, the slider and the length. */
export function Seeker({ openFile }: { openFile: OpenFile }): VNode {
  /** Where the thumb is held. The clock must not pull it from under the pointer. */
  const held = useSignal<number | undefined>(undefined);
  const length = openFile.facts.frames / openFile.facts.sampleRate;
  const seconds = held.value ?? (length < BLUR && openFile.loops.value ? 0 : openFile.seconds.value);
  const [now, whole] = [clock(seconds, length), clock(length, length)];
  const release = (): void => {
    held.value = undefined;
  };
  const step = (event: KeyboardEvent): void => {
    const direction = DIRECTIONS[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    openFile.seek(openFile.seconds.peek() + direction * Math.min(STEP, length / FEWEST_STEPS));
  };
  return (
    <>
      <span class="tape-time" style={{ minWidth: `${whole.length}ch` }}>
        {now}
      </span>
      <input
        type="range"
        min={0}
        max={length}
        step="any"
        value={seconds}
        aria-label="Position"
        aria-valuetext={`${now} of ${whole}`}
        style={{ '--filled': `${(100 * seconds) / length}%` }}
        onKeyDown={step}
        onPointerDown={() => (held.value = seconds)}
        onPointerUp={release}
        onPointerCancel={release}
        onChange={release}
        onBlur={release}
        onInput={({ currentTarget: { valueAsNumber } }) => {
          if (held.value !== undefined) held.value = valueAsNumber;
          openFile.seek(valueAsNumber);
        }}
      />
      <span class="tape-length">{whole}</span>
    </>
  );
}
