import type { PatchDocument } from '../document/patch';
import type { Driven, Driver, Order, SentChunk } from '../export/driver';
import type { Job } from '../export/job';
import { channelsOf, type Reader, type SampleChunk } from '../export/sample-source';
import { withPage } from './chrome-page';
import { EXIT, Failure } from './failure';

const base64 = ({ buffer, byteOffset, byteLength }: Float32Array): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString('base64');

const sendable = ({ samples, ...rest }: SampleChunk): SentChunk => ({
  ...rest,
  channels: channelsOf(samples).map(base64),
});

/** Has a browser draw and encode. The samples are made here, and the file is written here. */
export async function drivePictures(
  { plan, assets, play, write, progress, warn }: Job,
  work?: PatchDocument,
): Promise<void> {
  /** An error that has been through the page is only a message, so the first one is kept on this side. */
  let fault: Error | undefined;
  const keep = (error: unknown): never => {
    throw (fault ??= error as Error);
  };
  let reader: Reader | undefined;
  const driver: Driver = {
    cue: async (first, rate) => void (reader = await play(first, rate).catch(keep)),
    read: (count) => reader!(count).then(sendable, keep),
    write: (bytes, position) => write(bytes, position).catch(keep),
    progress,
    warn,
  };
  // A file from the disk is a Buffer, which would reach the page as a plain object.
  const files = [...(work?.files ?? [])].map(([name, bytes]): [string, Uint8Array] => [
    name,
    new Uint8Array(bytes),
  ]);
  const order: Order = { plan, assets, patch: work && { text: work.text, files } };

  await withPage('render.html', async (page) => {
    for (const name of Object.keys(driver) as (keyof Driver)[]) await page.exposeFunction(name, driver[name]);
    const reason = await page
      .evaluate((order) => (globalThis as unknown as Driven).fulfil(order), order)
      .catch(
        () =>
          'The browser stopped before it had finished. It may have run out of memory: try a smaller --size.',
      );
    if (fault) throw fault;
    if (reason !== undefined) throw new Failure(EXIT.badInput, reason);
  });
}
