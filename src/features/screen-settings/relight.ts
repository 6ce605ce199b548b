import { createPacket, fillPacket } from '../../audio/packet';
import type { LivePatch } from '../../build/live-patch';
import { Engine } from '../../engine/engine';
import type { Playback } from '../../playback/playback';
import { screenOptions } from '../../playback/screen-options';

/** Any will do: only the settings are read. */
const SAMPLE_RATE = 48_000;

/**
 * Settings travel with samples, and a paused patch makes none. So, until the function returned is called,
 * each version made during a pause is run for one block, and the still picture is shown in its light.
 */
export function relightWhilePaused(patch: LivePatch, { motion, seconds, display }: Playback): () => void {
  const first = patch.loaded.peek();
  return patch.loaded.subscribe((loaded) => {
    if (!loaded || loaded === first || motion.peek() !== 'paused') return;
    const engine = new Engine({ sampleRate: SAMPLE_RATE });
    engine.load(loaded.program);
    engine.seek(seconds.peek());
    display.tube?.configure(
      screenOptions(fillPacket(createPacket(engine), engine, 0), loaded.program.assets),
    );
  });
}
