import { useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { RATES } from '../../audio/rates';
import { canChooseSink, rateOfSink } from '../../audio/sink';
import type { SoundOutput } from '../../playback/sound-output';
import { Panel, type PanelProps } from '../../ui/panel';
import '../../ui/track.css';
import { type DeviceList, kilohertz } from './device-list';
import type { Devices } from './devices';
import { DirectSection } from './direct-section';
import type { DeviceLoader } from './loader';
import { closeMicrophone, INPUT_TROUBLES, type InputTrouble, openMicrophone } from './microphone';
import './panel.css';
import { LONGEST_DELAY, type SpeakerDelay } from './speaker-delay';

interface Props extends PanelProps {
  readonly loader: DeviceLoader;
  /** Other ways for sound and notes to come in: those to list before the input, and after. */
  readonly before: ComponentChildren;
  readonly after: ComponentChildren;
}

export function SoundPanel({ playback, loader, before, after, onClose }: Props): VNode {
  const devices = loader.devices.value;
  const lost = useSignal(false);
  useEffect(() => {
    loader.load().then(
      ({ watcher }) => watcher.refresh(),
      () => (lost.value = true),
    );
  }, [loader, lost]);

  return (
    <Panel title="Sound in and out" onClose={onClose}>
      {before}
      {lost.value && (
        <p class="notice error">The devices could not be loaded. Check the connection, then reload.</p>
      )}
      {devices && (
        <>
          <InputSection devices={devices} />
          {after}
          <OutputSection sound={playback.output} devices={devices} />
          <DelaySection delay={devices.delay} />
          <DirectSection devices={devices} />
        </>
      )}
      <p class="hint">
        Something wrong with the sound or the picture?{' '}
        <a href="check.html" target="_blank">
          Check this device
        </a>
      </p>
    </Panel>
  );
}

export function InputSection({ devices: { input, watcher } }: { devices: Devices }): VNode {
  const watching = input.watching.value;
  const inputs = watcher.inputs.value;
  return (
    <>
      <h3>Microphone or line in</h3>
      <button type="button" class="action" onClick={() => (watching ? input.close() : input.open('watch'))}>
        {watching ? 'Stop watching' : 'Open the microphone and watch it'}
      </button>
      {(inputs.length > 0 || input.chosen.value) && (
        <DeviceMenu
          name="Input device"
          devices={inputs}
          chosen={input.chosen.value}
          onChoose={(id) => input.choose(id)}
        />
      )}
      <p class="hint">
        Your patch stays as it is, and the Screen settings apply. To play with the input in a patch, write{' '}
        <code>mic()</code>.
      </p>
    </>
  );
}

export function OutputSection({ sound, devices }: { sound: SoundOutput; devices: Devices }): VNode {
  const rate = sound.sampleRate.value;
  const [sink, outputs] = [devices.output.sink.value, devices.watcher.outputs.value];
  const systemRate = useMemo(() => rateOfSink(sink), [sink, outputs, rate]);
  return (
    <>
      <h3>Output</h3>
      <SinkChoice devices={devices} />
      <div class="field">
        <span>Rate, kHz</span>
        <div class="chips" role="group" aria-label="Sample rate">
          {RATES.map((each) => (
            <button
              key={each}
              type="button"
              aria-label={kilohertz(each)}
              aria-pressed={each === rate}
              onClick={() => sound.chooseRate(each)}
            >
              {each / 1000}
            </button>
          ))}
        </div>
      </div>
      {systemRate && (
        <p class={systemRate !== rate && devices.output.direct.value ? 'hint caution' : 'hint'} role="status">
          {systemRate === rate
            ? `The system reports this device at ${kilohertz(rate)} too.`
            : `The system runs this device at ${kilohertz(systemRate)}, so the sound is resampled on its way out. ` +
              `To prevent that, set both to one rate.`}
        </p>
      )}
    </>
  );
}

function SinkChoice({ devices: { output, watcher } }: { devices: Devices }): VNode {
  const trouble = useSignal<InputTrouble | undefined>(undefined);
  const reveal = async (): Promise<void> => {
    const opened = await openMicrophone('');
    await watcher.refresh();
    if (typeof opened !== 'string') closeMicrophone(opened);
    trouble.value = typeof opened === 'string' ? opened : undefined;
  };

  if (!canChooseSink()) {
    return (
      <p class="hint">
        This browser cannot choose an output device; Chrome and Edge can. The sound goes to the system’s
        default.
      </p>
    );
  }
  const outputs = watcher.outputs.value;
  return (
    <>
      <DeviceMenu
        name="Output device"
        devices={outputs}
        chosen={output.chosen.value}
        onChoose={(id) => void output.choose(id)}
      />
      {outputs.length === 0 && (
        <p class="hint">
          The browser names other outputs only to a page that may use the microphone.{' '}
          <button type="button" class="notice-action" onClick={() => void reveal()}>
            Open the microphone for a moment
          </button>
        </p>
      )}
      {outputs.length === 0 && trouble.value && (
        <p class="notice warning" role="alert">
          {trouble.value === 'none'
            ? 'There is no microphone to allow. Choose the output in the system’s settings.'
            : INPUT_TROUBLES[trouble.value]}
        </p>
      )}
    </>
  );
}

interface MenuProps {
  readonly name: string;
  readonly devices: DeviceList;
  readonly chosen: string;
  readonly onChoose: (deviceId: string) => void;
}

/** Chromium lists the system's default again under these ids. */
const ALIASES = ['default', 'communications'];

export function DeviceMenu({ name, devices, chosen, onChoose }: MenuProps): VNode {
  const real = devices.filter(({ deviceId }) => !ALIASES.includes(deviceId));
  const unlisted = chosen !== '' && !real.some(({ deviceId }) => deviceId === chosen);
  return (
    <label class="field">
      Device
      <select
        aria-label={name}
        value={chosen}
        onChange={({ currentTarget }) => onChoose(currentTarget.value)}
      >
        <option value="">System default</option>
        {real.map(({ deviceId, label }, index) => (
          <option key={deviceId} value={deviceId}>
            {label || `Device ${index + 1}`}
          </option>
        ))}
        {unlisted && (
          <option value={chosen}>{real.length > 0 ? 'Unplugged' : 'The one chosen before'}</option>
        )}
      </select>
    </label>
  );
}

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
