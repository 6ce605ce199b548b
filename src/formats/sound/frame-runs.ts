// MP3 and ADTS are frames one after another. They have no index and need not state their length, so every header is visited.
import { checkParts, type SoundLayout } from './parts';
import { Scanner } from './scanner';

export interface Framed extends SoundLayout {
  /** Samples in each channel. */
  readonly length: number;
  /** Bytes, with the header. */
  readonly size: number;
  /** MPEG's layer, or AAC's profile. */
  readonly coding: number;
}

/** How the frames of one format are told. */
export interface Framing<Frame extends Framed> {
  readonly frameAt: (bytes: Uint8Array, at: number) => Frame | undefined;
  /** Bytes. */
  readonly header: number;
  /** Bytes: more than the largest frame. */
  readonly largest: number;
}

/** Frames of one rate and one count of channels. */
export interface FrameRun<Frame> {
  first: Frame;
  /** The byte at which each begins, and how many it takes. */
  readonly offsets: number[];
  readonly sizes: number[];
}

/** Frames in a row that chance will not give. */
const CONVINCING = 4;

const sameStream = (first: Framed, second: Framed): boolean =>
  first.sampleRate === second.sampleRate && first.length === second.length && first.coding === second.coding;

const sameFormat = (first: Framed, second: Framed): boolean =>
  sameStream(first, second) && first.channels === second.channels;

/** Whether frames follow each other from `at`: several of them, or for as long as there are bytes. */
export function beginsRun(
  { frameAt, header }: Framing<Framed>,
  bytes: Uint8Array,
  at: number,
  orToTheEnd: boolean,
  alike = sameStream,
): boolean {
  const first = frameAt(bytes, at);
  if (!first) return false;
  for (let count = 1, next = at + first.size; count < CONVINCING; count++) {
    if (next + header > bytes.length) return orToTheEnd;
    const frame = frameAt(bytes, next);
    if (!frame || !alike(first, frame)) return false;
    next += frame.size;
  }
  return true;
}

/** Tags and litter are passed over. */
export async function findRuns<Frame extends Framed>(
  file: Blob,
  framing: Framing<Frame>,
): Promise<{ runs: FrameRun<Frame>[]; cut: boolean }> {
  const scanner = new Scanner(file);
  const lookahead = CONVINCING * framing.largest;
  const runs: FrameRun<Frame>[] = [];
  let inStep = true;
  for (let origin = 0; origin + framing.header <= file.size;) {
    const bytes = await scanner.from(origin, 2 * lookahead);
    const last = origin + bytes.length === file.size;
    let at = 0;
    while (at < bytes.length - (last ? 0 : lookahead)) {
      const [frame, run] = [framing.frameAt(bytes, at), runs.at(-1)];
      const follows = frame && run && sameStream(run.first, frame);
      inStep = (inStep && follows === true) || beginsRun(framing, bytes, at, inStep);
      if (!frame || !inStep) {
        at++;
        continue;
      }
      if (at + frame.size > bytes.length) return { runs, cut: true };
      // One frame with other channels is more likely a damaged header than a change, or if it is the first, an encoder's tag.
      const changes =
        follows && !sameFormat(run.first, frame) && beginsRun(framing, bytes, at, true, sameFormat);
      if (changes && run.offsets.length === 1) run.first = { ...run.first, channels: frame.channels };
      else if (changes || !follows) checkParts(runs.push({ first: frame, offsets: [], sizes: [] }));
      runs.at(-1)!.offsets.push(origin + at);
      runs.at(-1)!.sizes.push(frame.size);
      at += frame.size;
    }
    origin += at;
  }
  return { runs, cut: file.size < framing.header };
}
