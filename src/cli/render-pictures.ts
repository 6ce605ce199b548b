import type { PatchDocument } from '../document/patch';
import type { Driven, Driver, Order, SentChunk } from '../export/driver';
import type { Job } from '../export/job';
import { channelsOf, type ChunkReader, type SampleChunk } from '../export/sample-source';
import { callPage } from './chrome-page';
import { BrowserError } from './devtools';
import { EXIT, Failure } from './report';
import { loadSite } from './serve-site';

const base64 = ({ buffer, byteOffset, byteLength }: Float32Array): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString('base64');

const sendable = ({ samples, ...rest }: SampleChunk): SentChunk => ({
  ...rest,
  channels: channelsOf(samples).map(base64),
});

/** Has a browser draw and encode. The samples are made here, and the file is written here. */
export async function drivePictures(
  { plan, assets, play, write, progress, warn, measured }: Job,
  patch?: PatchDocument,
): Promise<void> {
  /** An error that has been through the page is only a message, so the first one is kept on this side. */
  let fault: Error | undefined;
  const keep = (error: unknown): never => {
    throw (fault ??= error as Error);
  };
  let reader: ChunkReader | undefined;
  const functions = {
    cue: async (first, rate) => void (reader = await play(first, rate).catch(keep)),
    read: (count) => reader!(count).then(sendable, keep),
    write: (bytes, position) => write(bytes, position).catch(keep),
    progress,
    warn,
    measured,
  } satisfies Driver;
  const order: Order = { plan, assets, patch: patch && { text: patch.text, files: [...patch.files] } };
  const call = { page: 'render.html', entry: 'fulfil' satisfies keyof Driven, argument: order, functions };
  const reason = await callPage(call, await loadSite()).catch((error: unknown) => {
    if (!(error instanceof BrowserError)) throw error;
    return 'The browser stopped before it had finished. It may have run out of memory: try a smaller --size.';
  });
  if (fault) throw fault;
  if (typeof reason === 'string') throw new Failure(EXIT.badInput, reason);
}
