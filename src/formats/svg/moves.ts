// A quick look at an SVG file, with none of its reader.
import { gunzippedStart } from '../sniff';
import { decodeText } from '../text';

const COMMENTS = /<!--[^]*?(?:-->|$)/g;
const SMIL = /<(?:\w{1,40}:)?(?:animate(?:Transform|Motion|Color)?|set)\s[^<>]*/g;
/** A list in which some item is a time. */
const BEGINS_ALONE = /(?:^|;)\s*(?:[+-]\s*)?[\d.]/;

/** Whether it has animation that begins by itself. It may be wrong about key frames that no shape uses, and looks only at the start of SVGZ. */
export function svgMoves(bytes: Uint8Array): boolean {
  let text: string;
  try {
    text = decodeText(gunzippedStart(bytes) ?? bytes).replace(COMMENTS, '');
  } catch {
    return false;
  }
  if (/@(?:-webkit-)?keyframes\s/i.test(text) && /animation(?:-name)?\s*:/i.test(text)) return true;
  for (const [tag] of text.matchAll(SMIL))
    if (BEGINS_ALONE.test(/\sbegin\s*=\s*["']([^"']+)/.exec(tag)?.[1] ?? '0')) return true;
  return false;
}
