// Tells a video from a sound in the same container, with no demuxer.
import { partOf, tagAt, viewOf } from '../bytes';
import { HEAD_BYTES } from '../sniff';

/* oxlint-disable no-control-regex -- These are signatures. */
/** The brands that are left out are pictures. */
const MP4 = /^\0.{3}(ftyp(?!avi|he[iv]|mif|msf|crx|jp[2x])|moov|mdat|wide)/s;
const MATROSKA = /^\x1a\x45\xdf\xa3/;
/* oxlint-enable no-control-regex */
/** A book or a podcast may have a track of pictures for its chapters. */
const SOUND_BRANDS = ['M4A ', 'M4B '];
/** The most boxes of an MP4 file that are looked at, and the most bytes of its index that are read. */
const [MAX_BOXES, MAX_INDEX] = [64, 2 ** 25];

export interface Tracks {
  readonly picture: boolean;
  readonly sound: boolean;
}

/** Whether a file is MP4, QuickTime, WebM or Matroska. */
export const mayBeVideo = (head: Uint8Array): boolean =>
  [MP4, MATROSKA].some((signature) => signature.test(tagAt(head, 0, 16)));

const lettersOf = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes);

async function mp4Tracks(file: Blob): Promise<Tracks | undefined> {
  for (let [at, count] = [0, 0]; at + 16 <= file.size && count < MAX_BOXES; count++) {
    const box = await partOf(file, at, 16);
    const short = viewOf(box).getUint32(0);
    const size = short === 1 ? Number(viewOf(box).getBigUint64(8)) : short;
    if (tagAt(box, 4) === 'moov') {
      const index = lettersOf(await partOf(file, at, Math.min(size, MAX_INDEX)));
      return { picture: /hdlr.{8}vide/s.test(index), sound: /hdlr.{8}soun/s.test(index) };
    }
    if (size < 8) break;
    at += size;
  }
  return undefined;
}

/** Nothing, if the file is of another kind or has lost its index. */
export async function tracksIn(file: Blob): Promise<Tracks | undefined> {
  const head = await partOf(file, 0, HEAD_BYTES);
  if (!mayBeVideo(head)) return undefined;
  if (head[0] === 0)
    return SOUND_BRANDS.includes(tagAt(head, 8)) ? { picture: false, sound: true } : mp4Tracks(file);
  const letters = lettersOf(head);
  return {
    picture: /V_(VP[89]|AV1|MPEG|MJPEG|PRORES|FFV1|THEORA|MS\/)/.test(letters),
    sound: /A_(OPUS|VORBIS|AAC|MPEG|PCM|FLAC|ALAC|E?AC3|DTS|TRUEHD)/.test(letters),
  };
}
