// What a model that moves is read into, and which of its actions a patch plays.
import { CompileError, type Span } from '../../syntax/diagnostic';
import type { Animation } from '../animation/animation';

export interface Action {
  /** Empty if the file gives none. */
  readonly name: string;
  /** Two actions that share none of these can play together. */
  readonly moves: ReadonlySet<string>;
}

/**
 * The x, y and z of every point in each frame. The frames are so close that points may move straight from one to the next.
 * There is one for each of the times, the last too. At a cut, two have the same time.
 */
export interface Motion extends Animation<Float64Array> {
  /** As in a `Mesh`. */
  readonly corners: Uint32Array;
  readonly faces: Uint32Array;
  readonly lines: Uint32Array;
}

/** Stops the work, with a message about the file. */
export type Refuse = (cause: string) => never;

export interface Rig {
  readonly actions: readonly Action[];
  /** The actions of these indices, played together. */
  readonly play: (actions: readonly number[], refuse: Refuse) => Motion;
}

const MOST_LISTED = 40;

/** As a patch would name them, given their indices. */
export function listed({ actions }: Rig, indices = [...actions.keys()]): string {
  const names = indices.slice(0, MOST_LISTED).map((i) => {
    const { name } = actions[i]!;
    return name ? `${i + 1} "${name.slice(0, 80)}"` : `${i + 1}`;
  });
  const more = indices.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Blender writes an action for each object. So all play, but for those that would move something that an earlier one does. */
export function usualActions({ actions }: Rig): number[] {
  const moved = new Set<string>();
  return [...actions.keys()].filter((i) => {
    const parts = [...actions[i]!.moves];
    if (parts.length === 0 || parts.some((part) => moved.has(part))) return false;
    for (const part of parts) moved.add(part);
    return true;
  });
}

/** The index of an action that is given by its name, or by its number from 1. */
export function findAction(rig: Rig, wanted: number | string, file: string, span: Span): number {
  const index = rig.actions.findIndex(({ name }, i) => wanted === name || wanted === i + 1);
  if (index >= 0) return index;
  const named = typeof wanted === 'string' ? `"${wanted}"` : wanted;
  throw new CompileError(span, `${file}: It has no action ${named}. Its actions are ${listed(rig)}.`);
}
