// The script of render.html, which the command drives. Samples come from the command, and bytes go back to it.
import type { Driven, Driver, SentChunk } from '../../export/driver';
import type { Job } from '../../export/job';
import { writePictures } from '../../export/pictures';
import { type SampleChunk, samplesOf } from '../../export/sample-source';
import { fromBase64 } from '../../formats/bytes';

const received = ({ channels, ...rest }: SentChunk): SampleChunk => ({
  ...rest,
  samples: samplesOf(channels.map((channel) => new Float32Array(fromBase64(channel).buffer))),
});

const page = globalThis as unknown as Driver & Driven;

page.fulfil = async ({ plan, assets, patch }) => {
  const { cue, read, write, progress, warn, measured } = page;
  const play: Job['play'] = (first, rate) =>
    cue(first, rate).then(() => (count) => read(count).then(received));
  try {
    await writePictures(
      { plan, assets, play, write, progress, warn, measured },
      patch && { ...patch, files: new Map(patch.files) },
    );
    return undefined;
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
};
