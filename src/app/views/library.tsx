import type { VNode } from 'preact';
import type { Patch } from '../patch';
import type { Desk } from '../storage/desk';

export const Library: (props: { desk: Desk; patch: Patch }) => VNode | null = () => null;
