import { openSound, type SoundFile } from '../../formats/sound';
import { NoDecoder } from '../../formats/sound/codec';
import { FormatError } from '../../formats/text';
import { LoopBuffer } from './loop-buffer';
import type { DecoderReply, DecoderRequest, ReadRange } from './reader';

const reply = (message: DecoderReply, transfer: Transferable[] = []): void =>
  postMessage(message, { transfer });

const listen = (hear: (request: DecoderRequest) => void): void =>
  addEventListener('message', ({ data }: MessageEvent<DecoderRequest>) => hear(data));

async function open(blob: Blob): Promise<void> {
  const file = await openSound(blob);
  // A file that cannot be decoded is refused now, while what was playing still is.
  await file.read(0, 1);
  serve(file);
  const { sampleRate, channels, frames } = file;
  reply({ kind: 'opened', info: { sampleRate, channels, frames } });
}

function serve(file: SoundFile): void {
  const loop = new LoopBuffer(file);
  const wanted = new Set<number>();
  let queue = Promise.resolve();

  async function read(id: number, { start, count, device }: ReadRange): Promise<void> {
    if (!wanted.delete(id)) return;
    const samples = await (device
      ? loop.sound(start, count, device.sampleRate, device.wiring)
      : loop.read(start, count));
    const buffers = samples.map(({ buffer }) => buffer);
    reply({ kind: 'read', id, samples, warnings: file.warnings }, buffers);
  }

  listen((request) => {
    if (request.kind === 'cancel') wanted.delete(request.id);
    if (request.kind !== 'read') return;
    wanted.add(request.id);
    queue = queue.then(() => read(request.id, request)).catch(fail);
  });
}

function fail(error: unknown): void {
  if (error instanceof NoDecoder) reply({ kind: 'no-decoder', codec: error.codec });
  else if (error instanceof FormatError) reply({ kind: 'failed', message: error.message });
  else reply({ kind: 'failed', message: `The file could not be read: ${String(error)}` });
}

listen((request) => {
  if (request.kind === 'open') open(request.file).catch(fail);
});
