import type { FrameClip } from '../graph/signal';
import type { FrameImports } from '../wasm/layout';
import type { ExternalInputs } from './inputs';
import type { Loadable } from './loadable';

/** Gives a module the frames that it asks for. They run on the audio thread. Only whole numbers are passed, so none is boxed. */
export function frameImports(
  { clips }: Loadable,
  floats: Float32Array,
  external: ExternalInputs,
): FrameImports {
  const within = (value: number, first: number, end: number): number =>
    Math.max(Math.min(value, end - 1), first);
  return {
    read(index, at) {
      const { channels, stream } = clips[index] as FrameClip;
      if (stream && external.streams?.read(stream.key, floats, at)) return;
      const { 0: values, 1: starts } = channels;
      for (let lane = at; lane < at + 4; lane++) {
        const frame = within(floats[lane]! | 0, 0, starts.length - 1);
        const start = starts[frame]!;
        floats[lane] = values[within(start + (floats[lane + 4]! | 0), start, starts[frame + 1]!)]!;
      }
    },
    copy(index, at, wanted) {
      const { 0: values, 1: starts } = (clips[index] as FrameClip).channels;
      const frame = within(wanted, 0, starts.length - 1);
      for (let i = starts[frame]!, end = starts[frame + 1]!; i < end; i++) floats[at++] = values[i]!;
    },
  };
}
