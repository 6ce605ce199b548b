import type { Job } from '../../../formats/export/job';
import type { Work } from '../../../formats/work';
import { Camera } from './camera';

/** Writes PNG, GIF, MP4 or WebM. A PNG carries the work. */
export async function writePictures(job: Job, work?: Work): Promise<void> {
  const camera = new Camera(job);
  try {
    if (job.plan.format === 'png') await (await import('./png')).writePng(job, camera, work);
    else if (job.plan.format === 'gif') await (await import('./gif')).writeGif(job, camera);
    else await (await import('./video')).writeVideo(job, camera);
  } finally {
    camera.dispose();
  }
}
