import { LIVE } from '../graph/live-inputs';
import type { Stream } from '../graph/signal';
import type { Program } from '../wasm/program';

/** Whether a program reads a live input whose place is from `first` up to, and not including, `end`. */
const reads = (program: Program | undefined, first: number, end = Infinity): boolean =>
  program?.layout.inputs.some(({ live, channel }) => live && channel >= first && channel < end) ?? false;

export const readsMouse = (program: Program | undefined): boolean => reads(program, LIVE.mouseX, LIVE.bend);

export const readsMidi = (program: Program | undefined): boolean => reads(program, LIVE.bend);

export const readsNotes = (program: Program | undefined): boolean => reads(program, LIVE.voices);

export const readsStream = (program: Program | undefined, source: Stream['source']): boolean =>
  program?.clips.some((clip) => 'stream' in clip && clip.stream?.source === source) ?? false;

export const readsBlender = (program: Program | undefined): boolean => readsStream(program, 'blender');
