import { openDraft, reasonFor } from './draft-file';
import type { Job } from './job';
import { PatchSource } from './patch-source';
import { isPicture } from './plan';
import type { ExportReport, ExportRequest, Subject } from './protocol';
import { RecordingSource } from './recording';
import type { SampleSource } from './sample-source';
import { writeSignal } from './signal';

/** Milliseconds between reports of progress. */
const INTERVAL = 100;

const report = (message: ExportReport): void => self.postMessage(message);

async function materialOf(subject: Subject): Promise<SampleSource> {
  if (subject.kind === 'patch') return new PatchSource(subject.performance);
  if (subject.kind === 'recording') return new RecordingSource(subject.recording);
  const { openSound } = await import('../formats/sound');
  const { SoundFileSource } = await import('./sound-source');
  const { file, thirdIsBrightness, look } = subject;
  return new SoundFileSource(await openSound(file), {
    thirdIsBrightness,
    look: look && new PatchSource(look),
  });
}

const assetsOf = (subject: Subject): Job['assets'] =>
  subject.kind === 'recording'
    ? subject.assets
    : (subject.kind === 'patch' ? subject.performance : subject.look)?.program.assets;

async function carryOut({ subject, plan, draft }: ExportRequest): Promise<ExportReport> {
  const source = await materialOf(subject);
  const file = await openDraft(draft);
  const warnings: string[] = [];
  let reported = 0;
  const job: Job = {
    plan,
    play: (first, rate) => source.play(first, rate),
    assets: assetsOf(subject),
    write: file.write,
    warn: (text) => warnings.push(text),
    progress(share) {
      if (performance.now() - reported < INTERVAL) return;
      reported = performance.now();
      report({ kind: 'progress', share });
    },
  };
  const work = subject.kind === 'patch' ? subject.work : undefined;
  const extension = isPicture(plan.format)
    ? await (await import('./pictures')).writePictures(job, work)
    : await writeSignal(job).then(() => plan.format);
  const notes = [...source.notes().map(({ text }) => text), ...warnings];
  return { kind: 'done', blob: await file.finish(), extension, notes };
}

self.onmessage = ({ data }: MessageEvent<ExportRequest>) => {
  carryOut(data).then(report, (error: unknown) => report({ kind: 'failed', reason: reasonFor(error) }));
};
