import type { VNode } from 'preact';
import type { Instrument } from '../../instrument';

export function TapeChooser({ instrument }: { instrument: Instrument }): VNode | null {
  return instrument.muted.value ? <></> : null;
}
