import type { VNode } from 'preact';
import { readsMidi } from '../../levels-read';
import type { Figure } from '../figure';

function remarkOn({ overloaded, status, patch }: Figure): string | undefined {
  if (overloaded.value) return 'This patch is too heavy for this device, so it has been paused.';
  if (status.value.trouble) return 'The sound cannot be played here.';
  if (readsMidi(patch.loaded.value?.program))
    return 'This patch is played from MIDI. Open it in Bowditch to play it.';
  if (patch.loaded.value?.program.listens)
    return 'This patch listens to a microphone. Open it in Bowditch to give it one.';
  return undefined;
}

/** The one thing most worth saying. The live region stays, so that changes are read out. */
export function Remark({ figure, mistake }: { figure: Figure; mistake: string | undefined }): VNode {
  const remark = mistake ?? remarkOn(figure);
  return (
    <div role="status">{remark && <p class={`notice ${mistake ? 'error' : 'warning'}`}>{remark}</p>}</div>
  );
}
