import type { VNode } from 'preact';
import type { Figure } from '../../playback/figure';
import { readsBlender, readsMidi, readsStream } from '../../playback/inputs-read';

function noticeFor({ playback, patch }: Figure): string | undefined {
  const { overloaded, output } = playback;
  if (overloaded.value) return 'This patch is too heavy for this device, so it has been paused.';
  if (output.status.value.trouble) return 'The sound cannot be played here.';
  if (readsMidi(patch.loaded.value?.program))
    return 'This patch is played from MIDI. Open it in Bowditch to play it.';
  if (patch.loaded.value?.program.listens)
    return 'This patch listens to a microphone. Open it in Bowditch to give it one.';
  if (readsStream(patch.loaded.value?.program, 'webcam'))
    return 'This patch uses a camera. Open it in Bowditch to give it one.';
  if (readsBlender(patch.loaded.value?.program))
    return 'This patch draws what Blender sends, which needs bowditch serve --blender.';
  return undefined;
}

/** The one thing most worth saying. The live region stays, so that changes are read out. */
export function FigureNotice({ figure, mistake }: { figure: Figure; mistake: string | undefined }): VNode {
  const notice = mistake ?? noticeFor(figure);
  return (
    <div role="status">{notice && <p class={`notice ${mistake ? 'error' : 'warning'}`}>{notice}</p>}</div>
  );
}
