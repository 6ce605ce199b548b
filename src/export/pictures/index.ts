import type { PatchDocument } from '../../document/patch';
import { FormatError } from '../../formats/text';
import { putInPng } from '../../link';
import type { Job } from '../job';
import type { Extension } from '../protocol';
import { Camera } from './camera';

/**
 * Writes PNG, GIF, MP4 or WebM, and resolves with the extension that the file should have. A PNG carries
 * the patch. A browser may take its WebGL contexts away at any time, so an export that loses one before it
 * has written anything begins again, once.
 */
export async function writePictures(job: Job, patch?: PatchDocument): Promise<Extension> {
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
      return await writeWith(camera, watched, patch);
    } catch (error) {
      if (tries > 1 || seen.written || !camera.lost) throw error;
    } finally {
      camera.dispose();
    }
  }
}

async function writeWith(camera: Camera, job: Job, patch: PatchDocument | undefined): Promise<Extension> {
  if (job.plan.format === 'png') await writePng(job, camera, patch);
  else if (job.plan.format === 'gif') await (await import('./gif')).writeGif(job, camera);
  else return (await import('./video')).writeVideo(job, camera);
  return job.plan.format;
}

async function writePng(
  { plan, history, write, warn }: Job,
  camera: Camera,
  patch?: PatchDocument,
): Promise<void> {
  await (history ? camera.replay(history) : camera.warmUp(plan.start + plan.seconds));
  camera.draw();
  const blob = await camera.canvas.convertToBlob({ type: 'image/png' });
  let png = new Uint8Array(await blob.arrayBuffer());
  try {
    if (patch) png = new Uint8Array(await putInPng(png, patch));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    warn(`The patch is not inside the picture. ${error.message}`);
  }
  await write(png);
}
