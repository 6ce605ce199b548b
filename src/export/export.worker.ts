import type { PatchDocument } from '../document/patch';
import { fromPosted } from '../formats/blobs';
import { wholeFiles } from '../formats/large-files';
import type { Job } from './job';
import type { Levels } from './levels';
import { PatchSource } from './patch-source';
import { isPicture, soundOf } from './plan';
import type { ExportInput, ExportReport, ExportRequest, PostedPatch } from './protocol';
import { RecordingSource } from './recording';
import type { Note, SampleSource } from './sample-source';
import { writeSignal } from './signal';
import { openTempFile, reasonFor } from './temp-files';

/** Milliseconds between reports of progress. */
const INTERVAL = 100;

const report = (message: ExportReport): void => self.postMessage(message);

async function sourceOf(input: ExportInput): Promise<SampleSource> {
  if (input.kind === 'patch') return new PatchSource(input.setup);
  if (input.kind === 'recording') return new RecordingSource(input.recording);
  const { openSound } = await import('../formats/sound');
  const { SoundFileSource } = await import('./sound-source');
  const { file, thirdIsBrightness, look } = input;
  return new SoundFileSource(await openSound(file), {
    thirdIsBrightness,
    look: look && new PatchSource(look),
  });
}

async function documentOf({ text, files }: PostedPatch): Promise<PatchDocument> {
  return { text, files: await wholeFiles(new Map(files.map(([name, file]) => [name, fromPosted(file)]))) };
}

async function carryOut({ input, tempFile, ...given }: ExportRequest): Promise<ExportReport> {
  const { plan, history } = given;
  const source = await sourceOf(input);
  const file = await openTempFile(tempFile);
  const warnings: string[] = [];
  let reported = 0;
  let levels: Levels | undefined;
  const job: Job = {
    ...given,
    play: (first, rate) => source.play(first, rate),
    assets: (input.kind === 'sound' ? input.look : input.kind === 'patch' ? input.setup : undefined)?.program
      .assets,
    write: file.write,
    warn: (text) => warnings.push(text),
    measured: (found) => (levels = found),
    progress(share) {
      if (performance.now() - reported < INTERVAL) return;
      reported = performance.now();
      report({ kind: 'progress', share });
    },
  };
  const patch = input.kind === 'patch' && plan.format === 'png' ? await documentOf(input.patch) : undefined;
  const extension = isPicture(plan.format)
    ? await (await import('./pictures')).writePictures(job, patch)
    : await writeSignal(job).then(() => plan.format);
  const worded = ({ kind, text }: Note): string =>
    kind === 'mixed' && plan.format === 'wav'
      ? `${text} For the beam alone, choose the channels X, Y.`
      : text;
  const notes = [...(history ? [] : source.notes(soundOf(plan))).map(worded), ...warnings];
  return { kind: 'done', blob: await file.finish(), extension, notes, levels };
}

self.onmessage = ({ data }: MessageEvent<ExportRequest>) => {
  carryOut(data).then(report, (error: unknown) => report({ kind: 'failed', reason: reasonFor(error) }));
};
