import { LEVEL } from '../graph/live-inputs';
import type { Program } from '../wasm/program';

/** The places of the keys, knobs and pointer that a program reads. */
export const levelsRead = (program: Program | undefined): number[] =>
  program?.layout.inputs.flatMap(({ level, channel }) => (level ? channel : [])) ?? [];

export const readsMouse = (program: Program | undefined): boolean =>
  levelsRead(program).some((level) => level <= LEVEL.mouseY);

export const readsMidi = (program: Program | undefined): boolean =>
  levelsRead(program).some((level) => level >= LEVEL.bend);
