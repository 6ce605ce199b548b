import { tagAt, viewOf } from '../bytes';
import { FormatError } from '../text';
import { bytesAt } from './scanner';
import { CUT_SHORT, cutBefore, type Warn } from './sound-file';

/** A part of a WAV or an AIFF file: where its body begins, and how many bytes it claims. */
export interface RiffChunk {
  readonly start: number;
  readonly size: number;
}

const FILE_HEADER = 12;
const CHUNK_HEADER = 8;
const MAX_CHUNKS = 4096;
const PRINTABLE = /^[ -~]{4}$/;
const FAMILIAR = /^(fmt |data|LIST|fact|COMM|SSND|id3 |ID3|TAG|APET)/;
/** A writer to a pipe cannot know the length, and gives 0 or nearly 2 or 4 GiB. */
const UNKNOWN_FROM = 0x7f00_0000;
/** Bytes after the samples. Fewer are litter, and so are zeros up to a disk's block. */
const LITTER = { any: 256, zeros: 4096 };

/** The chunks of a RIFF or an IFF file, which differ only in byte order. */
export class Chunks {
  private readonly found = new Map<string, RiffChunk>();
  private next = FILE_HEADER;
  private walked = 0;

  constructor(
    private readonly file: Blob,
    private readonly format: string,
    private readonly littleEndian: boolean,
  ) {}

  /** The first chunk with this id. `part` is what a user would call it. */
  async find(id: string, part: string): Promise<RiffChunk> {
    while (!this.found.has(id)) {
      const header = await bytesAt(this.file, this.next, CHUNK_HEADER);
      if (header.length < CHUNK_HEADER) throw cutBefore(this.format, part);
      const name = tagAt(header, 0);
      if (++this.walked > MAX_CHUNKS) throw this.damaged(`no "${id}" chunk is among its first ${MAX_CHUNKS}`);
      if (!PRINTABLE.test(name)) throw this.damaged(`no chunk begins at byte ${this.next}`);
      const chunk = { start: this.next + CHUNK_HEADER, size: this.sizeIn(header) };
      if (!this.found.has(name)) this.found.set(name, chunk);
      this.next = await this.after(chunk);
    }
    return this.found.get(id)!;
  }

  /** The first bytes of a chunk: at least `least`, and at most `most`. */
  async read(id: string, part: string, least: number, most = least): Promise<Uint8Array> {
    const { start, size } = await this.find(id, part);
    if (size < least) throw this.damaged(`its "${id}" chunk has ${size} bytes, and needs ${least}`);
    const length = Math.min(size, most);
    const bytes = await bytesAt(this.file, start, length);
    if (bytes.length < length) throw cutBefore(this.format, part);
    return bytes;
  }

  /** The first bytes of a chunk that has been passed on the way to another, or none. */
  async peek(id: string, most: number): Promise<Uint8Array> {
    const { start, size } = this.found.get(id) ?? { start: 0, size: 0 };
    return bytesAt(this.file, start, Math.min(size, most));
  }

  /** How many bytes of samples a chunk really has, whatever it claims. */
  async measure({ start, size }: RiffChunk, warn: Warn): Promise<number> {
    const room = Math.max(0, this.file.size - start);
    if (size > room) {
      if (room === 0) throw cutBefore(this.format, 'samples');
      if (size < UNKNOWN_FROM || size >= 2 ** 32) warn(CUT_SHORT);
      return room;
    }
    const end = await this.after({ start, size });
    const rest = await bytesAt(this.file, end, LITTER.zeros + 1);
    if (this.beginsChunk(rest, end)) return size;
    if (size === 0) return room;
    const blank = rest.length <= LITTER.zeros && rest.every((byte) => byte === 0);
    if (blank || rest.length < LITTER.any) return size;
    warn('The header gives too short a length, so the samples are read to the end of the file.');
    return room;
  }

  /** A chunk of odd size should be followed by a pad byte, but not every writer knows. */
  private async after({ start, size }: RiffChunk): Promise<number> {
    const end = start + size;
    if (size % 2 === 0) return end;
    const bytes = await bytesAt(this.file, end, CHUNK_HEADER);
    return !FAMILIAR.test(tagAt(bytes, 1)) && this.beginsChunk(bytes, end) ? end : end + 1;
  }

  private beginsChunk(bytes: Uint8Array, at: number): boolean {
    const id = tagAt(bytes, 0);
    if (FAMILIAR.test(id)) return true;
    if (bytes.length < CHUNK_HEADER || !PRINTABLE.test(id)) return false;
    return at + CHUNK_HEADER + this.sizeIn(bytes) <= this.file.size;
  }

  private sizeIn(header: Uint8Array): number {
    return viewOf(header).getUint32(4, this.littleEndian);
  }

  private damaged(how: string): FormatError {
    return new FormatError(`This ${this.format} file is damaged: ${how}.`);
  }
}
