import type { VNode } from 'preact';
import { Panel, type PanelProps } from '../panel';

export function ScreenPanel({ onClose }: PanelProps): VNode {
  return (
    <Panel title="Screen" onClose={onClose}>
      <p />
    </Panel>
  );
}
