import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { RATES } from '../../audio/rates';
import { canChooseSink, rateOfSink } from '../../audio/sink';
import type { SoundOutput } from '../../playback/sound-output';
import { DeviceMenu } from './device-menu';
import type { Devices } from './devices';
import { closeMicrophone, type InputTrouble, openMicrophone } from './microphone';
import { INPUT_TROUBLES, kilohertz } from './wording';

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
