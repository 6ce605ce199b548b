import type { Job } from '../../formats/export/job';
import type { Material } from '../../formats/export/material';
import { PatchMaterial } from '../../formats/export/patch-material';
import { isPicture } from '../../formats/export/plan';
import { RecordingMaterial } from '../../formats/export/recording';
import { writeSignal } from '../../formats/export/signal';
import { openDraft, reasonFor } from './draft-file';
import type { Commission, ExportReport, Subject } from './protocol';

/** Milliseconds between reports of progress. */
const INTERVAL = 100;

const report = (message: ExportReport): void => self.postMessage(message);

async function materialOf(subject: Subject): Promise<Material> {
  if (subject.kind === 'patch') return new PatchMaterial(subject.performance);
  if (subject.kind === 'recording') return new RecordingMaterial(subject.recording);
  const { openSound } = await import('../../formats/sound');
  const { SoundMaterial } = await import('../../formats/export/sound-material');
  const { file, thirdIsBrightness, look } = subject;
  return new SoundMaterial(await openSound(file), {
    thirdIsBrightness,
    look: look && new PatchMaterial(look),
  });
}

const voxelsOf = (subject: Subject): Job['voxels'] =>
  subject.kind === 'recording'
    ? subject.voxels
    : (subject.kind === 'patch' ? subject.performance : subject.look)?.program.voxels;

async function carryOut({ subject, plan, draft }: Commission): Promise<ExportReport> {
  const material = await materialOf(subject);
  const file = await openDraft(draft);
  const warnings: string[] = [];
  let reported = 0;
  const job: Job = {
    plan,
    play: (first, rate) => material.play(first, rate),
    voxels: voxelsOf(subject),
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
  const notes = [...material.notes().map(({ text }) => text), ...warnings];
  return { kind: 'done', blob: await file.finish(), extension, notes };
}

self.onmessage = ({ data }: MessageEvent<Commission>) => {
  carryOut(data).then(report, (error: unknown) => report({ kind: 'failed', reason: reasonFor(error) }));
};
