import { useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Panel, type PanelProps } from '../../ui/panel';
import { DelaySection } from './delay-section';
import { DirectSection } from './direct-section';
import { InputSection } from './input-section';
import type { DeviceLoader } from './loader';
import { OutputSection } from './output-section';
import './panel.css';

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
