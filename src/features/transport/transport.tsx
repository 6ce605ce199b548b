import type { ComponentChildren, VNode } from 'preact';
import { type ReadonlySignal, useComputed } from '@preact/signals';
import type { SoundTrouble } from '../../audio/sound';
import { INK } from '../../editor/appearance';
import type { Playback } from '../../playback/playback';
import { Icon } from '../../ui/icons';
import { Tool } from '../../ui/tool';
import type { Workspace } from '../../ui/workspace';
import { CueBar } from './cue-bar';
import './transport.css';

const TROUBLES: Readonly<Record<SoundTrouble, string>> = {
  unsupported: 'This browser cannot make the sound: it needs AudioWorklet, on a page served over HTTPS.',
  'no-device': 'No sound device was found. Connect speakers or headphones to hear the patch.',
  'not-loaded': 'The sound could not be loaded. Check the connection, then reload the page.',
  interrupted: 'The browser or the system has stopped the sound. Press Play to bring it back.',
  failed: 'The sound has failed. Press Play to start it again.',
};

const OVERLOADED = 'This patch was stopped because it cannot keep up in real time. Make it lighter, or';

export function Transport({ patch, playback, children }: Workspace & { children: ComponentChildren }): VNode {
  const { trouble } = playback.output.status.value;
  return (
    <section class="transport" aria-label="Sound">
      <div role="status" aria-label="Sound status">
        {trouble && <p class="notice warning">{TROUBLES[trouble]}</p>}
        {playback.overloaded.value && (
          <p class="notice error">
            {OVERLOADED}{' '}
            <button type="button" class="notice-action" onClick={() => playback.act('run')}>
              try again
            </button>
            .
          </p>
        )}
      </div>
      {children}
      <CueBar patch={patch} playback={playback} />
      <div class="panel">
        <SoundButton playback={playback} />
        <ClockButtons playback={playback} />
        <Volume playback={playback} />
        <Meter levels={playback.output.levels} />
      </div>
    </section>
  );
}

/** Play, and while there is sound, Mute. It is one element throughout, so that it keeps the focus. */
function SoundButton({ playback }: { playback: Playback }): VNode {
  const { motion } = playback;
  const { status, muted } = playback.output;
  const { state } = status.value;
  if (state !== 'on' || motion.value !== 'running') {
    return (
      <button
        type="button"
        class="key lit"
        aria-busy={state === 'starting' && motion.value === 'running'}
        onClick={() => playback.play()}
      >
        <Icon name="play" />
        Play
      </button>
    );
  }
  return (
    <button
      type="button"
      class={muted.value ? 'key lit' : 'key'}
      onClick={() => (muted.value = !muted.value)}
    >
      <Icon name={muted.value ? 'muted' : 'sound'} />
      {muted.value ? 'Unmute' : 'Mute'}
    </button>
  );
}

function ClockButtons({ playback }: { playback: Playback }): VNode {
  const motion = playback.motion.value;
  const paused = motion === 'paused';
  return (
    <div class="clock-buttons">
      <Tool
        name={paused ? 'Resume' : 'Pause'}
        icon={paused ? 'resume' : 'pause'}
        hint={paused ? 'go on from here' : 'hold the clock and the picture'}
        idle={motion === 'stopped'}
        onClick={() => playback.act(paused ? 'run' : 'pause')}
      />
      <Tool
        name="Stop"
        icon="stop"
        hint="silence, and back to the start"
        shortcut="stop"
        idle={motion === 'stopped'}
        onClick={() => playback.act('stop')}
      />
      <Tool
        name="Restart"
        icon="restart"
        hint="play from the start"
        onClick={() => playback.act('restart')}
      />
    </div>
  );
}

function Volume({ playback }: { playback: Playback }): VNode {
  const { volume } = playback.output;
  const direct = playback.output.direct.value;
  const level = direct ? 0 : volume.value;
  const text = direct ? 'Direct' : `${level} dB`.replace('-', '−');
  return (
    <label class="volume">
      <span class="legend">
        Volume <span aria-hidden="true">{text}</span>
      </span>
      <input
        type="range"
        min={QUIETEST}
        max={0}
        value={level}
        disabled={direct}
        aria-valuetext={text}
        style={{ '--filled': `${100 * (1 - level / QUIETEST)}%` }}
        onInput={({ currentTarget }) => (volume.value = currentTarget.valueAsNumber)}
      />
    </label>
  );
}

/** The level at the left end of the meter and of the volume slider, in decibels. */
export const QUIETEST = -60;
/** Decibels per lamp of the meter. */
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
