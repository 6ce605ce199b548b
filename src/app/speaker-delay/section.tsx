import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import '../styles/track.css';
import './section.css';
import { LONGEST_DELAY, type SpeakerDelay } from './speaker-delay';

export function DelaySection({ delay }: { delay: SpeakerDelay }): VNode {
  const { milliseconds, testing, flashing } = delay;
  const stop = (): void => void (testing.value = false);
  useEffect(() => stop, [delay]);
  const text = `${milliseconds.value} ms`;
  return (
    <>
      <h3>Speaker delay</h3>
      <div class="delay-test">
        <button
          type="button"
          class="action"
          aria-pressed={testing.value}
          onClick={() => (testing.value ? stop() : delay.startTest())}
        >
          Flash and click
        </button>
        <span class="delay-lamp" data-lit={flashing.value || undefined} aria-hidden="true" />
      </div>
      <label class="field delay-track">
        <span>Extra delay</span>
        <input
          type="range"
          class="track"
          max={LONGEST_DELAY}
          step={5}
          value={milliseconds.value}
          aria-label="Extra delay"
          aria-valuetext={text}
          style={{ '--position': milliseconds.value / LONGEST_DELAY }}
          onInput={({ currentTarget }) => (milliseconds.value = currentTarget.valueAsNumber)}
        />
        <span aria-hidden="true">{text}</span>
      </label>
      <p class="hint">
        If the picture runs ahead of wireless speakers, turn on Flash and click, then add delay until the two
        come together. Set it back to 0 for wired ones.
      </p>
    </>
  );
}
