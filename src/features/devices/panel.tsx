import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Panel, type PanelProps } from '../../ui/panel';
import { MidiSection } from '../midi/views';
import { SoundFileChooser } from '../sound-file/chooser';
import { DelaySection } from './delay-section';
import { DirectSection } from './direct-section';
import { InputSection } from './input-section';
import { OutputSection } from './output-section';
import './panel.css';

export function SoundPanel({ instrument, onClose }: PanelProps): VNode {
  const { amplifier } = instrument;
  const devices = amplifier.devices.value;
  const lost = useSignal(false);
  useEffect(() => {
    amplifier.loadDevices().then(
      ({ watcher }) => watcher.refresh(),
      () => (lost.value = true),
    );
  }, [amplifier, lost]);

  return (
    <Panel title="Sound in and out" onClose={onClose}>
      <h3>Sound file</h3>
      <SoundFileChooser instrument={instrument} />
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
