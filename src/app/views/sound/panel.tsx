import type { VNode } from 'preact';
import { Panel, type PanelProps } from '../panel';

export function SoundPanel({ onClose }: PanelProps): VNode {
  return (
    <Panel title="Sound in and out" onClose={onClose}>
      <p />
    </Panel>
  );
}
