import type { VNode } from 'preact';
import type { Patch } from '../patch';

export const Reference: (props: { patch: Patch; onClose: () => void }) => VNode | null = () => null;
