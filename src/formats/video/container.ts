// Opens the container of a video. Only these four formats are offered to mediabunny: a playlist, which names other files, is not.
import { BlobSource, Input, Logging, LogLevel, MATROSKA, MP4, QTFF, WEBM } from 'mediabunny';

// What matters of its remarks is said in our own messages.
Logging.level = LogLevel.Silent;

/** Bytes of the file that are kept between reads. */
const CACHE = 2 ** 21;

/** Dispose of it when done. */
export const openContainer = (file: Blob): Input =>
  new Input({
    formats: [MP4, QTFF, WEBM, MATROSKA],
    // A stream of a Blob reads ahead without limit in Node. A read ahead that fails is made again if it is needed.
    source: new BlobSource(file, { maxCacheSize: CACHE, useStreamReader: false, handleUnhandledError() {} }),
  });

/** Seconds: the time in the file that is 0 in a patch. A piece that was cut from a broadcast does not count from 0. */
export const startOf = async (input: Input): Promise<number> => Math.max(0, await input.getFirstTimestamp());
