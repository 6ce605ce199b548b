// The script of render.html, which the command drives. Samples come from the command, and bytes go back to it.
import type { Job } from '../../export/job';
import { writePictures } from '../../export/pictures';
import type { Plan } from '../../export/plan';
import { type SampleChunk, samplesOf } from '../../export/sample-source';
import { fromBase64 } from '../../formats/bytes';

/** Its samples are in base64, because Playwright is slow to send a typed array. */
export interface SentChunk extends Omit<SampleChunk, 'samples'> {
  readonly lanes: readonly string[];
}

/** What the command puts on the page's global object. */
export interface Driver extends Pick<Job, 'write' | 'progress' | 'warn'> {
  readonly cue: (first: number, rate: number) => Promise<void>;
  readonly read: (count: number) => Promise<SentChunk>;
}

/** A Map cannot cross from the command, so a work's files come as a list. */
export interface Order {
  readonly plan: Plan;
  readonly voxels: Job['voxels'];
  readonly work: { readonly text: string; readonly files: [string, Uint8Array][] } | undefined;
}

/** What the page puts there. It resolves with the reason if it fails. */
export interface Driven {
  fulfil: (order: Order) => Promise<string | undefined>;
}

const received = ({ lanes, ...rest }: SentChunk): SampleChunk => ({
  ...rest,
  samples: samplesOf(lanes.map((lane) => new Float32Array(fromBase64(lane).buffer))),
});

const page = globalThis as unknown as Driver & Driven;

page.fulfil = async ({ plan, voxels, work }) => {
  const { cue, read, write, progress, warn } = page;
  const play: Job['play'] = (first, rate) =>
    cue(first, rate).then(() => (count) => read(count).then(received));
  try {
    await writePictures(
      { plan, voxels, play, write, progress, warn },
      work && { ...work, files: new Map(work.files) },
    );
    return undefined;
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
};
