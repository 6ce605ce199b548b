import type { VNode } from 'preact';
import type { Recorder } from './recorder';
import { clock } from './wording';

const ABOUT =
  'Keeps all that you play, with every edit and slider move. Then export the take as sound or video.';
const NOT_NOW = 'A sound file is playing. Export it as it is, or go back to the patch to record.';

export function Record({ recorder, possible }: { recorder: Recorder; possible: boolean }): VNode {
  const seconds = recorder.seconds.value;
  const recording = seconds !== undefined;
  return (
    <>
      <h3>Live performance</h3>
      <button
        type="button"
        class="action record"
        disabled={!possible}
        onClick={() => (recording ? recorder.stop() : void recorder.start())}
      >
        <span class={`record-lamp ${recording ? 'lit' : ''}`} />
        {recording ? 'Stop recording' : 'Record'}
        {recording && <time aria-hidden="true">{clock(seconds)}</time>}
      </button>
      <p class="hint">{possible ? ABOUT : NOT_NOW}</p>
      {recorder.trouble.value && (
        <p class="notice warning" role="alert">
          {recorder.trouble.value}
        </p>
      )}
    </>
  );
}
