import type { PatchDocument } from '../../document/patch';
import { FormatError } from '../../formats/text';
import { putInPng } from '../../link';
import type { Job } from '../job';
import type { Camera } from './camera';

export async function writePng(
  { plan, write, warn }: Job,
  camera: Camera,
  work?: PatchDocument,
): Promise<void> {
  await camera.warmUp(plan.start + plan.seconds);
  camera.expose();
  const blob = await camera.canvas.convertToBlob({ type: 'image/png' });
  let png = new Uint8Array(await blob.arrayBuffer());
  try {
    if (work) png = new Uint8Array(await putInPng(png, work));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    warn(`The patch is not inside the picture. ${error.message}`);
  }
  await write(png);
}
