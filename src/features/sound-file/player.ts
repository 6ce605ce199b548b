import { computed, type ReadonlySignal, signal } from '@preact/signals';
import type { OpenDocument } from '../../document/document';
import type { Playback } from '../../playback/playback';
import type { OpenFile } from './open-file';

/** Plays a sound file in place of the patch. All that does the work loads with the first file. */
export class SoundFilePlayer {
  /** The file that is playing, if one is. */
  readonly file: ReadonlySignal<OpenFile | undefined>;
  private readonly last = signal<OpenFile | undefined>(undefined);
  /** A slow file must not replace what was asked for after it. */
  private requests = 0;

  constructor(
    doc: OpenDocument,
    private readonly playback: Playback,
  ) {
    this.file = computed(() => (playback.source.value === this.last.value ? this.last.value : undefined));
    doc.patch.subscribe(() => this.requests++);
  }

  /** Rejects with FormatError, and then what was playing plays on. */
  async open(file: File): Promise<void> {
    const { playback } = this;
    const request = ++this.requests;
    const opened = await (await import('./open-file')).OpenFile.load(file, playback);
    if (request !== this.requests) {
      opened.close();
      return;
    }
    playback.setSource((this.last.value = opened));
    opened.start();
    playback.act('run');
  }

  /** Goes back to the patch. */
  close(): void {
    this.requests++;
    this.playback.setSource(undefined);
  }
}
