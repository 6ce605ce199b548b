import type { VNode } from 'preact';
import { Panel, type PanelProps } from '../panel';

export function ExportPanel({ onClose }: PanelProps): VNode {
  return (
    <Panel title="Export" onClose={onClose}>
      <p />
    </Panel>
  );
}
