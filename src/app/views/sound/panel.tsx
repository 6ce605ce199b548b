import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { DelaySection } from '../../speaker-delay/section';
import '../../styles/sound-panel.css';
import { Panel, type PanelProps } from '../panel';
import { TapeChooser } from '../tape/chooser';
import { DirectSection } from './direct-section';
import { InputSection } from './input-section';
import { MidiSection } from './midi';
import { OutputSection } from './output-section';

export function SoundPanel({ instrument, onClose }: PanelProps): VNode {
  const { amplifier } = instrument;
  const devices = amplifier.devices.value;
  const lost = useSignal(false);
  useEffect(() => {
    amplifier.loadDevices().then(
      ({ roster }) => roster.refresh(),
      () => (lost.value = true),
    );
  }, [amplifier, lost]);

  return (
    <Panel title="Sound in and out" onClose={onClose}>
      <h3>Sound file</h3>
      <TapeChooser instrument={instrument} />
      {lost.value && (
        <p class="notice error">The devices could not be loaded. Check the connection, then reload.</p>
      )}
      {devices && (
        <>
          <InputSection devices={devices} />
          <MidiSection instrument={instrument} />
          <OutputSection amplifier={amplifier} devices={devices} />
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
