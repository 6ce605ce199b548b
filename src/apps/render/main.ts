// The script of render.html, which the command drives. Samples come from the command, and bytes go back to it.
import type { Driven, Driver, SentChunk } from '../../export/driver';
import type { Job } from '../../export/job';
import { writePictures } from '../../export/pictures';
import { type SampleChunk, samplesOf } from '../../export/sample-source';
import { fromBase64 } from '../../formats/bytes';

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
