import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import '../../ui/track.css';
import './delay-section.css';
import { LONGEST_DELAY, type SpeakerDelay } from './speaker-delay';

export function DelaySection({ delay }: { delay: SpeakerDelay }): VNode {
  const { milliseconds, testing, flashing } = delay;
  useEffect(() => () => delay.stopTest(), [delay]);
  const text = `${milliseconds.value} ms`;
  return (
    <>
      <h3>Speaker delay</h3>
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
      <div class="delay-test">
        <button
          type="button"
          class="action"
          aria-pressed={testing.value}
          onClick={() => (testing.value ? delay.stopTest() : delay.startTest())}
        >
          Flash and click
        </button>
        <span class="delay-lamp" data-lit={flashing.value || undefined} aria-hidden="true" />
      </div>
      <p class="hint">
        If the picture runs ahead of wireless speakers, turn on Flash and click, then add delay until the two
        come together. Set it back to 0 for wired ones.
      </p>
    </>
  );
}
