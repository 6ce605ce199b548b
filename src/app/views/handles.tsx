import type { VNode } from 'preact';
import type { Instrument } from '../instrument';

export const Handles: (props: { instrument: Instrument }) => VNode | null = () => null;
