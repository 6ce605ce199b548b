import type { VNode } from 'preact';
import { Panel, type PanelProps } from '../panel';

export function SharePanel({ onClose }: PanelProps): VNode {
  return (
    <Panel title="Share" onClose={onClose}>
      <p />
    </Panel>
  );
}
