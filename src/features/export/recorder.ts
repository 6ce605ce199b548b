import { signal } from '@preact/signals';
import type { Packet } from '../../audio/packet';
import { discardDraft, nameDraft } from '../../export/drafts';
import type { RecorderOrder, RecorderReport } from '../../export/protocol';
import type { Recording } from '../../export/recording';
import type { Sink } from '../../playback/playback';
import { Passages } from './passages';

export interface Take extends Recording {
  /** From 1. */
  readonly number: number;
  readonly draft: string;
}

/** Records the stream that the speakers and the screen get, before volume and mute. */
export class Recorder {
  /** Whole seconds, while it records. */
  readonly seconds = signal<number | undefined>(undefined);
  readonly takes = signal<readonly Take[]>([]);
  /** What went wrong with the last take. */
  readonly trouble = signal<string | undefined>(undefined);
  private finish: (() => void) | undefined;
  private count = 0;

  constructor(private readonly sinks: Set<Sink>) {}

  async start(): Promise<void> {
    const draft = await nameDraft();
    if (this.finish) return;
    const worker = new Worker(new URL('./recorder.worker.ts', import.meta.url), { type: 'module' });
    const send = (order: RecorderOrder, transfer: Transferable[] = []): void =>
      worker.postMessage(order, transfer);
    const passages = new Passages((bytes, frames) =>
      send({ kind: 'passage', bytes, frames }, [bytes.buffer]),
    );
    let rate = 0;
    const sink = (packet: Packet): void => {
      const { sampleRate } = packet;
      if ((rate ||= sampleRate) === sampleRate) {
        passages.hear(packet);
        this.seconds.value = Math.floor(passages.frames / rate);
      } else this.stop('The sample rate changed, so the recording ended there.');
    };
    const finish = (): void => {
      this.sinks.delete(sink);
      passages.flush();
      send({ kind: 'end' });
      if (passages.lost > 0)
        this.trouble.value ??= `The page stalled, so ${(passages.lost / rate).toFixed(1)} s of the recording is silence.`;
    };
    const close = (trouble: string | undefined): void => {
      if (this.finish === finish) this.stop();
      if (trouble) this.trouble.value = trouble;
      worker.terminate();
    };
    worker.onerror = () => close('The recording failed. Check the connection and the room on the disk.');
    worker.onmessage = ({ data: { fault, ...made } }: MessageEvent<RecorderReport>) => {
      const empty = made.frames === 0;
      close(
        fault
          ? `The recording ended early. ${fault}`
          : empty
            ? 'Nothing was playing, so nothing was recorded.'
            : undefined,
      );
      if (empty) void discardDraft(draft);
      else this.takes.value = [...this.takes.peek(), { ...made, rate, draft, number: ++this.count }];
    };

    send({ kind: 'begin', draft });
    this.finish = finish;
    this.trouble.value = undefined;
    this.seconds.value = 0;
    this.sinks.add(sink);
  }

  /** The take joins `takes` a moment later. */
  stop(reason?: string): void {
    if (!this.finish) return;
    this.trouble.value = reason;
    this.finish();
    this.finish = undefined;
    this.seconds.value = undefined;
  }

  discard(take: Take): void {
    this.takes.value = this.takes.peek().filter((each) => each !== take);
    void discardDraft(take.draft);
  }
}
