import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { FormatError } from '../../formats/text';
import type { SoundFilePlayer } from './player';

const NOT_LOADED = 'The player could not be loaded. Check the connection, then reload the page.';

/** The way to a sound file for those who do not drop one. It lives in a side panel. */
export function SoundFileChooser({ player }: { player: SoundFilePlayer }): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const busy = useSignal(false);
  const refusal = useSignal<{ name: string; cause: string } | undefined>(undefined);

  async function open(file: File): Promise<void> {
    refusal.value = undefined;
    busy.value = true;
    try {
      await (await import('../../formats/input-kind')).checkSound(file, file.name);
      await player.open(file);
    } catch (error) {
      refusal.value = { name: file.name, cause: error instanceof FormatError ? error.message : NOT_LOADED };
    }
    busy.value = false;
  }

  return (
    <>
      <h3>Sound file</h3>
      <button type="button" class="action" aria-busy={busy.value} onClick={() => picker.current!.click()}>
        {busy.value ? 'Opening…' : 'Open a sound file…'}
      </button>
      {/* It has no `accept`: a file is known by its content, and phones grey out sound that they do not know. */}
      <input
        ref={picker}
        type="file"
        aria-label="Sound file to play"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) void open(file);
          currentTarget.value = '';
        }}
      />
      {refusal.value && (
        <p class="notice error" role="alert">
          <b>{refusal.value.name}</b>
          {refusal.value.cause}
        </p>
      )}
      <p class="hint">
        Or drop one on the page: WAV, AIFF, FLAC, MP3, M4A, AAC or Ogg. It stays on this device.
      </p>
    </>
  );
}
