// GIF, by the GIF89a specification.
// gifuct-js is not used: it fills what is damaged or missing with the first colour, and does not say so.
import { join } from '../bytes';
import { checkLimit } from '../reader';
import { FormatError } from '../text';
import { animationOf, type Layer, MAX_LAYERS } from './layers';
import { checkPixels, type Decoded, MAX_PIXELS, onCanvas, type Pixels, type Size } from './pixels';

const [EXTENSION, IMAGE, TRAILER] = [0x21, 0x2c, 0x3b];
const GRAPHIC_CONTROL = 0xf9;
const [HAS_PALETTE, INTERLACED] = [0x80, 0x40];
const DISPOSALS: Partial<Record<number, Layer['afterward']>> = { 2: 'clears', 3: 'restores', 4: 'restores' };
const MAX_CODE_BITS = 12;
const MAX_CODES = 2 ** MAX_CODE_BITS;
/** The first row of each pass of an interlaced picture, and the step between its rows. */
const PASSES = [
  [0, 8],
  [4, 8],
  [2, 4],
  [1, 2],
] as const;

const damaged = (cause: string): FormatError => new FormatError(`This GIF is damaged: ${cause}.`);

class Cursor {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(count: number): Uint8Array {
    if (this.at + count > this.bytes.length) throw new FormatError('This GIF is cut short.');
    return this.bytes.subarray(this.at, (this.at += count));
  }

  byte(): number {
    return this.take(1)[0]!;
  }

  short(): number {
    return this.byte() + 256 * this.byte();
  }

  palette(flags: number): Uint8Array | undefined {
    return flags & HAS_PALETTE ? this.take(3 * (2 << (flags & 7))) : undefined;
  }

  /** Data comes in blocks that each begin with their length, and ends with an empty one. */
  blocks(): Uint8Array[] {
    const blocks = [];
    for (let length = this.byte(); length > 0; length = this.byte()) blocks.push(this.take(length));
    return blocks;
  }

  /** Goes into the next frame, if there is one, and gives the data of its graphic control, which may be empty. */
  nextFrame(): Uint8Array | undefined {
    for (let control: Uint8Array = new Uint8Array(); this.at < this.bytes.length;) {
      const mark = this.byte();
      if (mark === IMAGE) return control;
      if (mark === TRAILER) break;
      if (mark !== EXTENSION) continue;
      const [label, data] = [this.byte(), this.blocks()];
      if (label === GRAPHIC_CONTROL) control = join(data);
    }
    return undefined;
  }
}

/** LZW. Each code stands for a run that is already in the output, so the table holds only where that is. */
function indicesIn(data: Uint8Array, rootBits: number, count: number): Uint8Array {
  const tooLittle = damaged('it holds less than its size needs');
  if (rootBits < 1 || rootBits >= MAX_CODE_BITS) throw damaged('its codes have a size that no GIF may have');
  if (data.length * MAX_CODES < count) throw tooLittle;
  const [indices, starts, lengths] = [
    new Uint8Array(count),
    new Int32Array(MAX_CODES),
    new Int32Array(MAX_CODES),
  ];
  const [reset, stop] = [1 << rootBits, (1 << rootBits) + 1];
  let [next, bits, lastLength] = [stop + 1, rootBits + 1, 0];
  for (let [filled, at, held, heldBits] = [0, 0, 0, 0]; filled < count;) {
    for (; heldBits < bits && at < data.length; heldBits += 8) held |= data[at++]! << heldBits;
    const code = held & ((1 << bits) - 1);
    if (heldBits < bits || code === stop) throw tooLittle;
    held >>= bits;
    heldBits -= bits;
    if (code === reset) {
      [next, bits, lastLength] = [stop + 1, rootBits + 1, 0];
      continue;
    }
    if (lastLength > 0 && next < MAX_CODES) {
      starts[next] = filled - lastLength;
      lengths[next++] = lastLength + 1;
    }
    if (code >= next) throw damaged('its pixels cannot be unpacked');
    if (next >= 1 << bits && bits < MAX_CODE_BITS) bits++;
    lastLength = code < reset ? 1 : lengths[code]!;
    if (code < reset) indices[filled] = code;
    // A run may end with its own first pixel, so it is copied a pixel at a time.
    else for (let i = 0; i < lastLength; i++) indices[filled + i] = indices[starts[code]! + i]!;
    filled += lastLength;
  }
  return indices;
}

/** For each row of the picture, its place among those that are stored. */
function rowOrder(height: number, interlaced: boolean): Uint16Array {
  const order = new Uint16Array(height);
  let stored = 0;
  for (const [first, step] of interlaced ? PASSES : [[0, 1] as const])
    for (let y = first; y < height; y += step) order[y] = stored++;
  return order;
}

/** The next frame, if there is one. */
function layerAt(file: Cursor, shared: Uint8Array | undefined): (Layer & Size) | undefined {
  const control = file.nextFrame();
  if (!control) return undefined;
  const [options = 0, low = 0, high = 0, index = -1] = control;
  const clear = options & 1 ? index : -1;
  const [left, top, width, height, flags] = [
    file.short(),
    file.short(),
    file.short(),
    file.short(),
    file.byte(),
  ];
  const palette = file.palette(flags) ?? shared;
  const [rootBits, blocks] = [file.byte(), file.blocks()];
  function pixels(): Pixels {
    checkLimit(width * height, MAX_PIXELS, 'pixels');
    if (!palette) throw damaged('it has no palette');
    const indices = indicesIn(join(blocks), rootBits, width * height);
    const rows = rowOrder(height, (flags & INTERLACED) !== 0);
    const read: Pixels['read'] = (x, y, into) => {
      const colour = indices[rows[y]! * width + x]!;
      for (let i = 0; i < 3; i++) into[i] = (palette[3 * colour + i] ?? 0) / 0xff;
      into[3] = Number(colour !== clear);
    };
    return { width, height, read };
  }
  const afterward = DISPOSALS[(options >> 2) & 7] ?? 'stays';
  return { left, top, width, height, pixels, milliseconds: 10 * (low + 256 * high), blends: true, afterward };
}

export function decode(bytes: Uint8Array): Decoded {
  const file = new Cursor(bytes);
  file.take('GIF89a'.length);
  const screen = { width: file.short(), height: file.short() };
  // The flags are followed by a background and a pixel's shape, which browsers ignore.
  const shared = file.palette(file.take(3)[0]!);
  const first = layerAt(file, shared);
  if (!first) throw new FormatError('This GIF is cut short: it has no frame.');
  // Browsers enlarge a canvas that is too small for the first frame.
  const canvas = {
    width: Math.max(screen.width, first.left + first.width),
    height: Math.max(screen.height, first.top + first.height),
  };
  checkPixels(canvas);
  const pixels = onCanvas(first.pixels(), first.left, first.top, canvas);

  const layers = [first];
  try {
    for (let layer; layers.length <= MAX_LAYERS && (layer = layerAt(file, shared));) layers.push(layer);
  } catch {
    const warning = `This GIF is cut short after frame ${layers.length}.`;
    return { pixels, animation: animationOf(canvas, layers), warning };
  }
  return { pixels, animation: animationOf(canvas, layers) };
}
