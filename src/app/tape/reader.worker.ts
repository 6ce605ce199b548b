import { openSound, type SoundFile } from '../../formats/sound';
import { FormatError } from '../../formats/text';
import type { Reply, Request, Stretch } from './protocol';
import { Spool } from './spool';

/** Milliseconds. */
const TICK = 200;

const wanted = new Set<number>();
let file: SoundFile;
let spool: Spool;
let queue = Promise.resolve();

const reply = (message: Reply, transfer: Transferable[] = []): void => postMessage(message, { transfer });

async function open(blob: Blob): Promise<void> {
  file = await openSound(blob);
  spool = new Spool(file);
  // A file that cannot be decoded is refused now, while what was playing still is.
  await file.read(0, 1);
  const { sampleRate, channels, frames } = file;
  reply({ kind: 'opened', facts: { sampleRate, channels, frames } });
  setInterval(() => reply({ kind: 'tick' }), TICK);
}

async function read(id: number, { start, count, device }: Stretch): Promise<void> {
  if (!wanted.delete(id)) return;
  const lanes = await (device
    ? spool.sound(start, count, device.sampleRate, device.wiring)
    : spool.read(start, count));
  const buffers = lanes.map(({ buffer }) => buffer);
  reply({ kind: 'read', id, lanes, warnings: file.warnings }, buffers);
}

function fail(error: unknown): void {
  const message =
    error instanceof FormatError ? error.message : `The file could not be read: ${String(error)}`;
  reply({ kind: 'failed', message });
}

onmessage = ({ data }: MessageEvent<Request>) => {
  if (data.kind === 'cancel') {
    wanted.delete(data.id);
  } else if (data.kind === 'read') {
    wanted.add(data.id);
    queue = queue.then(() => read(data.id, data)).catch(fail);
  } else {
    open(data.file).catch(fail);
  }
};
