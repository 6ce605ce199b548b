/** A program's named outputs beside its samples, such as `glow`, as they stand at one sample. */
export interface Lanes {
  readonly names: readonly string[];
  readonly values: Float32Array;
}

export const NO_LANES: Lanes = { names: [], values: new Float32Array() };

/** Undefined if the program has no such lane. */
export const readLane = ({ names, values }: Lanes, name: string): number | undefined =>
  values[names.indexOf(name)];

/** An engine overwrites its values at each render, so whoever keeps them needs a copy. */
export const copyLanes = ({ names, values }: Lanes): Lanes => ({ names, values: values.slice() });
