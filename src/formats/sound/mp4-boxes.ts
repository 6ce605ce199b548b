// The boxes of an MP4 or QuickTime file (ISO 14496-12), and the tables that say where a track's packets are.
import { tagAt, viewOf } from '../bytes';
import { FormatError } from '../text';
import { type PacketTable, Scanner } from './scanner';

const HEADER = 8;
/** With a size of 64 bits. */
const LONG_HEADER = 16;
/** Two days of AAC. */
const MAX_PACKETS = 2 ** 23;
/** Bytes of an index. */
const MAX_INDEX = 2 ** 28;

export const damaged = (how: string): FormatError => new FormatError(`This MP4 file is damaged: ${how}.`);

export const noIndex = (): FormatError =>
  new FormatError(
    'This MP4 file is cut short: it has no index, which a recorder writes last. Without that it cannot be read.',
  );

/** A size of 0 is all the room that is left. */
function headerOf(
  bytes: Uint8Array,
  room: number,
): { type: string; header: number; size: number } | undefined {
  if (bytes.length < HEADER) return undefined;
  const short = viewOf(bytes).getUint32(0);
  const header = short === 1 ? LONG_HEADER : HEADER;
  if (bytes.length < header) return undefined;
  const size = short === 1 ? Number(viewOf(bytes).getBigUint64(HEADER)) : short || room;
  return size < header ? undefined : { type: tagAt(bytes, 4), header, size };
}

/** Reading past its end throws a RangeError. */
export class Mp4Box {
  readonly fields: DataView;

  constructor(
    readonly type: string,
    readonly body: Uint8Array,
  ) {
    this.fields = viewOf(body);
  }

  /** Whether its times take 64 bits. */
  get wide(): boolean {
    return this.body[0] === 1;
  }

  /** A whole number of 32 bits, or of 64. */
  number(at: number, wide = false): number {
    return wide ? Number(this.fields.getBigUint64(at)) : this.fields.getUint32(at);
  }

  /** The boxes inside it, which may come after fields of its own. */
  *children(skip = 0): Generator<Mp4Box> {
    for (
      let rest = this.body.subarray(skip), next;
      (next = headerOf(rest, rest.length));
      rest = rest.subarray(next.size)
    )
      yield new Mp4Box(next.type, rest.subarray(next.header, next.size));
  }

  all(type: string, skip = 0): Mp4Box[] {
    const found: Mp4Box[] = [];
    for (const box of this.children(skip)) if (box.type === type) found.push(box);
    return found;
  }

  /** The first at the end of a path, such as "mdia/minf". */
  find(path: string): Mp4Box | undefined {
    return path.split('/').reduce<Mp4Box | undefined>((box, type) => box?.all(type)[0], this);
  }

  need(path: string): Mp4Box {
    const box = this.find(path);
    if (!box) throw damaged(`it has no "${path}" box`);
    return box;
  }
}

export interface Mp4Index {
  readonly movie: Mp4Box | undefined;
  /** Each with the byte at which it begins. A recorder that writes as it goes adds one every few seconds. */
  readonly fragments: readonly (readonly [Mp4Box, number])[];
  /** Whether the file ends inside a box that tells where packets are. */
  readonly cut: boolean;
}

/** Passes over the samples, before or after which the index may be. */
export async function readIndex(file: Blob): Promise<Mp4Index> {
  const scanner = new Scanner(file);
  const fragments: [Mp4Box, number][] = [];
  let movie: Mp4Box | undefined;
  for (
    let at = 0, next;
    (next = headerOf(await scanner.from(at, LONG_HEADER), file.size - at));
    at += next.size
  ) {
    const { type, header, size } = next;
    if (type !== 'moov' && type !== 'moof') continue;
    if (at + size > file.size) return { movie, fragments, cut: true };
    if (size > MAX_INDEX) throw damaged(`its index claims ${size} bytes`);
    const box = new Mp4Box(type, (await scanner.from(at, size)).slice(header, size));
    if (type === 'moof') fragments.push([box, at]);
    else movie ??= box;
  }
  return { movie, fragments, cut: false };
}

/** The field that follows a header's two dates: a track's number, or the units of time in a second. */
export const afterDates = (header: Mp4Box): number => header.number(header.wide ? 20 : 12);

/** A stretch that an editor has kept. A length of 0 is all the rest, and one from below 0 is a wait. */
export interface Edit {
  /** In the track's own units. */
  readonly from: number;
  readonly seconds: number;
}

export function editsOf(movie: Mp4Box, trak: Mp4Box): Edit[] {
  const list = trak.find('edts/elst');
  const tick = 1 / afterDates(movie.need('mvhd'));
  const edits: Edit[] = [];
  for (let index = 0; list && index < list.number(4); index++) {
    const { wide, fields } = list;
    const at = 8 + index * (wide ? 20 : 12);
    const from = wide ? Number(fields.getBigInt64(at + 8)) : fields.getInt32(at + 4);
    edits.push({ from, seconds: list.number(at, wide) * tick });
  }
  return edits;
}

/** Seconds: where an editor has ended the track of that number. A file that is written as it goes does not know. */
export function editedEndOf({ movie, fragments }: Mp4Index, id: number): number {
  const trak = movie?.all('trak').find((each) => afterDates(each.need('tkhd')) === id);
  const edits = trak && fragments.length === 0 ? editsOf(movie!, trak) : [];
  return edits.at(-1)?.seconds ? edits.reduce((sum, { seconds }) => sum + seconds, 0) : Infinity;
}

/** The packets of one track, as far as the file has them. */
export class TrackPackets implements PacketTable {
  readonly offsets: number[] = [];
  readonly sizes: number[] = [];
  /** How long the last lasts, in the track's own units. 0 if that is not said. */
  lastDuration = 0;
  cut = false;
  /** Packets do not overlap, so a table that claims more bytes than the file has is wrong. */
  private room: number;

  constructor(private readonly fileSize: number) {
    this.room = fileSize;
  }

  /** `stbl` lists the chunks, how many packets each has, and the packets' sizes. */
  addTable(table: Mp4Box): void {
    const [sizes, runs, times] = [table.need('stsz'), table.need('stsc'), table.need('stts')];
    const chunks = table.find('co64') ?? table.need('stco');
    const wide = chunks.type === 'co64';
    const [fixed, count] = [sizes.number(4), sizes.number(8)];
    for (let chunk = 0, run = 0, packet = 0; chunk < chunks.number(4) && packet < count; chunk++) {
      while (run + 1 < runs.number(4) && runs.number(8 + 12 * (run + 1)) <= chunk + 1) run++;
      let offset = chunks.number(8 + chunk * (wide ? 8 : 4), wide);
      for (const end = Math.min(count, packet + runs.number(12 + 12 * run)); packet < end; packet++) {
        const size = fixed || sizes.number(12 + 4 * packet);
        if (!this.add(offset, size)) return;
        offset += size;
      }
    }
    if (this.offsets.length < count) throw damaged('its index lists more packets than it gives places for');
    if (times.number(4) > 0) this.lastDuration = times.number(4 + 8 * times.number(4));
  }

  /** A `moof` has runs of packets for each track. Bits in their flags say which fields are present. */
  addFragment(fragment: Mp4Box, start: number, id: number, defaults: ReadonlyMap<number, Mp4Box>): void {
    let offset = start;
    for (const part of fragment.all('traf')) {
      const header = new Flagged(part.need('tfhd'), 8);
      const track = header.box.number(4);
      const base = header.next(0x1, true) ?? (header.has(0x2_0000) ? start : offset);
      header.next(0x2);
      const usualDuration = header.next(0x8) ?? defaults.get(track)?.number(12) ?? 0;
      const usualSize = header.next(0x10) ?? defaults.get(track)?.number(16) ?? 0;
      offset = base;
      for (const box of part.all('trun')) {
        const run = new Flagged(box, 8);
        if (run.has(0x1)) offset = base + (run.next(0x1)! | 0);
        run.next(0x4);
        if (track !== id && !run.has(0x200)) {
          offset += box.number(4) * usualSize;
          continue;
        }
        for (let left = box.number(4); left > 0; left--) {
          const [duration = usualDuration, size = usualSize] = [0x100, 0x200, 0x400, 0x800].map((bit) =>
            run.next(bit),
          );
          if (track === id && !this.add(offset, size)) return;
          if (track === id) this.lastDuration = duration;
          offset += size;
        }
      }
    }
  }

  private add(offset: number, size: number): boolean {
    this.cut ||= offset + size > this.fileSize;
    if (this.cut) return false;
    this.room -= Math.max(1, size);
    if (this.room < 0 || offset < 0) throw damaged('its index lists more packets than it has room for');
    if (this.sizes.push(size) > MAX_PACKETS)
      throw new FormatError('This file has more than two days of sound, which is the limit.');
    this.offsets.push(offset);
    return true;
  }
}

/** Reads, in order, fields that are present only if a bit of the box's flags is set. */
class Flagged {
  constructor(
    readonly box: Mp4Box,
    private at: number,
  ) {}

  has(bit: number): boolean {
    return (this.box.number(0) & bit) !== 0;
  }

  next(bit: number, wide = false): number | undefined {
    if (!this.has(bit)) return undefined;
    const value = this.box.number(this.at, wide);
    this.at += wide ? 8 : 4;
    return value;
  }
}
