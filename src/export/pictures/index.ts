import type { PatchDocument } from '../../document/patch';
import type { Job } from '../job';
import type { Extension } from '../protocol';
import { Camera } from './camera';

/**
 * Writes PNG, GIF, MP4 or WebM, and resolves with the extension that the file should have. A PNG carries
 * the work. A browser may take its WebGL contexts away at any time, so an export that loses one before it
 * has written anything begins again, once.
 */
export async function writePictures(job: Job, work?: PatchDocument): Promise<Extension> {
  const seen = { written: false, warnings: new Set<string>() };
  const watched: Job = {
    ...job,
    write(bytes, position) {
      seen.written = true;
      return job.write(bytes, position);
    },
    warn(text) {
      if (!seen.warnings.has(text)) job.warn(text);
      seen.warnings.add(text);
    },
  };
  for (let tries = 1; ; tries++) {
    const camera = new Camera(watched);
    try {
      return await writeWith(camera, watched, work);
    } catch (error) {
      if (tries > 1 || seen.written || !camera.lost) throw error;
    } finally {
      camera.dispose();
    }
  }
}

async function writeWith(camera: Camera, job: Job, work: PatchDocument | undefined): Promise<Extension> {
  if (job.plan.format === 'png') await (await import('./png')).writePng(job, camera, work);
  else if (job.plan.format === 'gif') await (await import('./gif')).writeGif(job, camera);
  else return (await import('./video')).writeVideo(job, camera);
  return job.plan.format;
}
