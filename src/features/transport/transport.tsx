import type { ComponentChildren, VNode } from 'preact';
import type { Trouble } from '../../audio/sound';
import type { Instrument } from '../../playback/playback';
import { Icon } from '../../ui/icons';
import { Tool } from '../../ui/tool';
import { LazyDeviceStatus } from '../devices/lazy-status';
import { SoundFileBar } from '../sound-file/bar';
import { CueBar } from './cue-bar';
import { Meter, QUIETEST } from './meter';
import './transport.css';

const TROUBLES: Readonly<Record<Trouble, string>> = {
  unsupported: 'This browser cannot make the sound: it needs AudioWorklet, on a page served over HTTPS.',
  'no-device': 'No sound device was found. Connect speakers or headphones to hear the patch.',
  'not-loaded': 'The sound could not be loaded. Check the connection, then reload the page.',
  interrupted: 'The browser or the system has stopped the sound. Press Play to bring it back.',
  failed: 'The sound has failed. Press Play to start it again.',
};

const OVERLOADED = 'This patch was stopped because it cannot keep up in real time. Make it lighter, or';

export function Transport({
  instrument,
  children,
}: {
  instrument: Instrument;
  children: ComponentChildren;
}): VNode {
  const { trouble } = instrument.status.value;
  return (
    <section class="transport" aria-label="Sound">
      <div role="status" aria-label="Sound status">
        {trouble && <p class="notice warning">{TROUBLES[trouble]}</p>}
        {instrument.overloaded.value && (
          <p class="notice error">
            {OVERLOADED}{' '}
            <button type="button" class="notice-action" onClick={() => instrument.act('run')}>
              try again
            </button>
            .
          </p>
        )}
      </div>
      <LazyDeviceStatus instrument={instrument} />
      {children}
      <SoundFileBar instrument={instrument} />
      <CueBar instrument={instrument} />
      <div class="panel">
        <SoundButton instrument={instrument} />
        <ClockButtons instrument={instrument} />
        <Volume instrument={instrument} />
        <Meter levels={instrument.levels} />
      </div>
    </section>
  );
}

/** Play, and while there is sound, Mute. It is one element throughout, so that it keeps the focus. */
function SoundButton({ instrument }: { instrument: Instrument }): VNode {
  const { status, motion, muted } = instrument;
  const { state } = status.value;
  if (state !== 'on' || motion.value !== 'running') {
    return (
      <button
        type="button"
        class="key lit"
        aria-busy={state === 'starting' && motion.value === 'running'}
        onClick={() => instrument.play()}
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

function ClockButtons({ instrument }: { instrument: Instrument }): VNode {
  const motion = instrument.motion.value;
  const paused = motion === 'paused';
  return (
    <div class="clock-buttons">
      <Tool
        name={paused ? 'Resume' : 'Pause'}
        icon={paused ? 'resume' : 'pause'}
        hint={paused ? 'go on from here' : 'hold the clock and the picture'}
        idle={motion === 'stopped'}
        onClick={() => instrument.act(paused ? 'run' : 'pause')}
      />
      <Tool
        name="Stop"
        icon="stop"
        hint="silence, and back to the start"
        shortcut="stop"
        idle={motion === 'stopped'}
        onClick={() => instrument.act('stop')}
      />
      <Tool
        name="Restart"
        icon="restart"
        hint="play from the start"
        onClick={() => instrument.act('restart')}
      />
    </div>
  );
}

function Volume({ instrument: { volume, amplifier } }: { instrument: Instrument }): VNode {
  const direct = amplifier.devices.value?.output.direct.value;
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
