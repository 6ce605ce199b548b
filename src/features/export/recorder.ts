import { signal } from '@preact/signals';
import type { Packet } from '../../audio/packet';
import type { RecorderReport, RecorderRequest } from '../../export/protocol';
import { type Recording, SegmentWriter } from '../../export/recording';
import { discardTempFile, nameTempFile } from '../../export/temp-files';
import type { Assets } from '../../graph/value';
import type { Playback } from '../../playback/playback';

export interface Take extends Recording {
  /** From 1. */
  readonly number: number;
  /** The name of the patch that was open when it began. */
  readonly title: string;
  readonly tempFile: string;
  /** Whether any of it had sound that was not drawn. */
  readonly heard: boolean;
}

const bytesOf = (data: Assets[string] | undefined): Uint8Array =>
  data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array();

const sameAssets = (first: Assets, second: Assets): boolean =>
  Object.keys({ ...first, ...second }).every((name) => {
    const [one, other] = [bytesOf(first[name]), bytesOf(second[name])];
    return one.length === other.length && one.every((byte, i) => byte === other[i]);
  });

/** Records the stream that the speakers and the screen get, before volume and mute. */
export class Recorder {
  /** Whole seconds, while it records. */
  readonly seconds = signal<number | undefined>(undefined);
  readonly takes = signal<readonly Take[]>([]);
  /** What went wrong with the last take. */
  readonly trouble = signal<string | undefined>(undefined);
  private finish: (() => void) | undefined;
  private count = 0;

  constructor(private readonly playback: Playback) {}

  async start(title: string): Promise<void> {
    const { sinks, display } = this.playback;
    const tempFile = await nameTempFile();
    if (this.finish) return;
    const worker = new Worker(new URL('./recorder.worker.ts', import.meta.url), { type: 'module' });
    const send = (request: RecorderRequest, transfer: Transferable[] = []): void =>
      worker.postMessage(request, transfer);
    const segments = new SegmentWriter((bytes, frames) =>
      send({ kind: 'segment', bytes, frames }, [bytes.buffer]),
    );
    let [rate, heard] = [0, false];
    const assets: [frame: number, Assets][] = [];
    let latest: Assets | undefined;
    const sink = (packet: Packet): void => {
      const { sampleRate } = packet;
      if ((rate ||= sampleRate) === sampleRate) {
        // Each edit brings a new copy of a model, and only one that differs is worth its memory.
        if (latest !== display.assets && !sameAssets(latest ?? {}, display.assets))
          assets.push([segments.frames, display.assets]);
        latest = display.assets;
        heard ||= packet.heard;
        segments.write(packet);
        this.seconds.value = Math.floor(segments.frames / rate);
      } else this.stop('The sample rate changed, so the recording ended there.');
    };
    const finish = (): void => {
      sinks.delete(sink);
      segments.flush();
      send({ kind: 'end' });
      if (segments.lost > 0)
        this.trouble.value ??= `The page stalled, so ${(segments.lost / rate).toFixed(1)} s of the recording is silence.`;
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
      if (empty) void discardTempFile(tempFile);
      else
        this.takes.value = [
          ...this.takes.peek(),
          { ...made, rate, heard, assets, title, tempFile, number: ++this.count },
        ];
    };

    send({ kind: 'begin', tempFile });
    this.finish = finish;
    this.trouble.value = undefined;
    this.seconds.value = 0;
    sinks.add(sink);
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
    void discardTempFile(take.tempFile);
  }
}
