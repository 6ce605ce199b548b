import type { Samples } from '../../engine/engine';
import type { Job } from '../job';
import { frameCount } from '../plan';
import type { Camera } from './camera';

/**
 * Puts each frame on the camera's canvas, and yields its number. A frame shows the screen in the middle of
 * its time, so that nothing is seen more than half a frame from where it is heard. `hear` gets every sample.
 */
export async function* shoot(
  { plan, progress }: Job,
  camera: Camera,
  hear?: (samples: Samples) => Promise<void>,
): AsyncGenerator<number> {
  const total = frameCount(plan);
  let position = 0;
  async function advanceTo(frames: number): Promise<void> {
    const next = Math.round((frames * plan.rate) / plan.fps);
    await camera.advance(next - position, hear);
    position = next;
  }

  await camera.warmUp(plan.start);
  for (let frame = 0; frame < total; frame++) {
    progress(frame / total);
    await advanceTo(frame + 0.5);
    camera.expose();
    yield frame;
  }
  await advanceTo(total);
}
