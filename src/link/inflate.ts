import { join } from '../formats/bytes';

/** Bytes given to the inflater at a time. Each can become a thousand. */
const CHUNK = 16 * 1024;

/** Raw DEFLATE. It stops as soon as there are more than `most` bytes. */
export async function inflate(
  packed: Uint8Array,
  most: number,
): Promise<Uint8Array | 'too large' | 'damaged'> {
  const { readable, writable } = new DecompressionStream('deflate-raw');
  // Whatever stops the writing also reaches the reader.
  feed(writable.getWriter(), packed).catch(() => undefined);
  const reader = readable.getReader();
  const pieces: Uint8Array[] = [];
  try {
    for (let size = 0; size <= most; size += pieces.at(-1)!.length) {
      const { done, value } = await reader.read();
      if (done) return join(pieces);
      pieces.push(value);
    }
    await reader.cancel();
    return 'too large';
  } catch {
    return 'damaged';
  }
}

async function feed(writer: WritableStreamDefaultWriter<BufferSource>, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; at += CHUNK) await writer.write(bytes.slice(at, at + CHUNK));
  await writer.close();
}

/** The platform's inflater takes no dictionary, so it is given one as a stored block (RFC 1951, 3.2.4). */
export async function inflateAfter(
  dictionary: Uint8Array,
  packed: Uint8Array,
  most: number,
): ReturnType<typeof inflate> {
  const { length } = dictionary;
  const header = Uint8Array.of(0, length, length >> 8, ~length, ~length >> 8);
  const bytes = await inflate(join([header, dictionary, packed]), length + most);
  return typeof bytes === 'string' ? bytes : bytes.subarray(length);
}
