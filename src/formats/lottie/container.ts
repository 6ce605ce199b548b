// Finds the JSON in a dotLottie file, which is a zip archive, or in a Telegram sticker, which is gzip.
import { gunzipSync, unzipSync } from 'fflate';
import { isGzip, isZip, viewOf } from '../bytes';
import { blamingFile, checkSize } from '../reader';
import { decodeText, FormatError } from '../text';

/** Both before and after unpacking. */
const MAX_MEGABYTES = 64;
/** In versions 1 and 2 of dotLottie. */
const ANIMATION = /^(animations|a)\/[^/]+\.json$/;

/** fflate stops at the size that a file states. */
function checkUnpacked(size: number): true {
  if (size <= MAX_MEGABYTES * 1e6) return true;
  throw new FormatError(
    `This unpacks to more than ${MAX_MEGABYTES} MB, which is the limit for a Lottie file.`,
  );
}

function unpacked(bytes: Uint8Array): { json: Uint8Array; warnings: string[] } {
  if (isGzip(bytes)) {
    checkUnpacked(viewOf(bytes).getUint32(bytes.length - 4, true));
    return { json: gunzipSync(bytes), warnings: [] };
  }
  if (!isZip(bytes)) return { json: bytes, warnings: [] };
  let count = 0;
  const [json] = Object.values(
    unzipSync(bytes, {
      filter: ({ name, originalSize }) =>
        ANIMATION.test(name) && count++ === 0 && checkUnpacked(originalSize),
    }),
  );
  if (!json) throw new FormatError('This archive has no Lottie animation in it.');
  return { json, warnings: count > 1 ? [`It holds ${count} animations, and the first is played.`] : [] };
}

export function jsonIn(bytes: Uint8Array): Promise<{ root: unknown; warnings: string[] }> {
  checkSize(bytes, MAX_MEGABYTES, 'a Lottie file');
  return blamingFile('This Lottie file is damaged or cut short', () => {
    const { json, warnings } = unpacked(bytes);
    return { root: JSON.parse(decodeText(json, 'a Lottie file')) as unknown, warnings };
  });
}
