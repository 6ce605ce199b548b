// PNG and APNG. fast-png is not used: it fails on interlaced pictures of under 8 bits.
import { crc32, viewOf } from '../bytes';
import { chunksOf, type PngChunk } from '../png-chunks';
import { FormatError } from '../text';
import { upright } from './exif';
import { animationOf, type Layer, MAX_LAYERS } from './layers';
import { checkPixels, type Decoded, onCanvas, type Pixels } from './pixels';
import { damaged, type PngLayout, samplesOf } from './png-rows';

const INDEXED = 3;
const COLOUR_TYPES: Readonly<Record<number, { channels: number; depths: readonly number[] }>> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [INDEXED]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
/** Bytes of the header, of the number that begins each chunk of an animation, and of a frame's control. */
const [HEADER, SEQUENCE, CONTROL] = [13, 4, 26];
const DISPOSALS = ['stays', 'clears', 'restores'] as const;

interface Header extends PngLayout {
  readonly indexed: boolean;
}

/** Only the chunks that pixels depend on are checked, so damage to any other does no harm. */
function checked({ type, data, whole }: PngChunk): Uint8Array {
  if (crc32(whole.subarray(4, -4)) !== viewOf(whole).getUint32(whole.length - 4))
    throw damaged(`its ${type} chunk fails its checksum`);
  return data;
}

function headerOf([first, ...rest]: readonly PngChunk[]): Header {
  if (first?.type === 'CgBI')
    throw new FormatError(
      'This PNG is in the private form of an iOS app. Open it in Preview, and export it as PNG.',
    );
  if (first?.type !== 'IHDR' || first.data.length !== HEADER)
    throw damaged('it does not begin with its size');
  if (rest.some(({ type }) => type === 'IHDR')) throw damaged('it gives its size twice');
  const view = viewOf(first.data);
  const size = { width: view.getUint32(0), height: view.getUint32(4) };
  checkPixels(size);
  const [depth = 0, type = 0, compression, filtering, interlacing = 0] = checked(first).subarray(8);
  const colour = COLOUR_TYPES[type];
  if (!colour?.depths.includes(depth) || compression !== 0 || filtering !== 0 || interlacing > 1)
    throw damaged('its header has a value that no PNG may have');
  return {
    ...size,
    depth,
    channels: colour.channels,
    interlaced: interlacing === 1,
    indexed: type === INDEXED,
  };
}

function pixelsOf(pieces: readonly Uint8Array[], header: Header, chunks: readonly PngChunk[]): Pixels {
  const { width, height, depth, channels, indexed } = header;
  const [palette, clear] = ['PLTE', 'tRNS'].map(
    (wanted) => chunks.filter(({ type }) => type === wanted).map(checked)[0],
  );
  if (indexed && !palette) throw damaged('it has no palette');
  const sampleAt = samplesOf(pieces, header);
  const readIndexed: Pixels['read'] = (x, y, into) => {
    const index = sampleAt(x, y, 0);
    for (let i = 0; i < 3; i++) into[i] = (palette![3 * index + i] ?? 0) / 0xff;
    into[3] = (clear?.[index] ?? 0xff) / 0xff;
  };
  const full = 2 ** depth - 1;
  /** The one colour that is clear, in a picture that has no channel for opacity. */
  const key =
    clear?.length === 2 * channels
      ? Array.from({ length: channels }, (_, i) => viewOf(clear).getUint16(2 * i) & full)
      : [];
  const readDirect: Pixels['read'] = (x, y, into) => {
    let keyed = key.length > 0;
    for (let i = 0; i < 3; i++) {
      const channel = channels < 3 ? 0 : i;
      const value = sampleAt(x, y, channel);
      into[i] = value / full;
      keyed &&= value === key[channel];
    }
    into[3] = channels % 2 === 0 ? sampleAt(x, y, channels - 1) / full : Number(!keyed);
  };
  return { width, height, read: indexed ? readIndexed : readDirect };
}

/** `frame` is the control chunk of one frame, and those that follow it. */
function layerOf(frame: readonly PngChunk[], header: Header, colours: readonly PngChunk[]): Layer {
  const control = viewOf(frame[0]!.data);
  const [width = 0, height = 0, left = 0, top = 0] = [0, 1, 2, 3].map((i) =>
    control.getUint32(SEQUENCE + 4 * i),
  );
  const [delay, perSecond] = [control.getUint16(20), control.getUint16(22) || 100];
  function pixels(): Pixels {
    checked(frame[0]!);
    if (left + width > header.width || top + height > header.height) throw damaged('a frame lies outside it');
    const pieces = frame
      .filter(({ type }) => type === 'fdAT' || type === 'IDAT')
      .map((each) => checked(each).subarray(each.type === 'fdAT' ? SEQUENCE : 0));
    return pixelsOf(pieces, { ...header, width, height }, colours);
  }
  const [afterward, blends] = [DISPOSALS[control.getUint8(24)] ?? 'stays', control.getUint8(25) === 1];
  return { left, top, pixels, milliseconds: (1000 * delay) / perSecond, blends, afterward };
}

export function decode(bytes: Uint8Array): Decoded {
  const chunks = [...chunksOf(bytes)];
  if (chunks.at(-1)?.type !== 'IEND') throw new FormatError('This PNG is cut short.');
  const header = headerOf(chunks);
  const [animation, exif] = ['acTL', 'eXIf'].map(
    (wanted) => chunks.find(({ type }) => type === wanted)?.data,
  );
  const isAnimated = animation?.length === 8 && viewOf(animation).getUint32(0) > 0;
  const starts = chunks.flatMap(({ type, data }, at) =>
    isAnimated && type === 'fcTL' && data.length === CONTROL ? at : [],
  );
  const colours = chunks.filter(({ type }) => type === 'PLTE' || type === 'tRNS');
  const frames = starts.slice(0, MAX_LAYERS + 1).map((start, i) => chunks.slice(start, starts[i + 1]));
  const layers = frames.map((frame) => layerOf(frame, header, colours));
  // An APNG may begin with a still picture that is no part of the animation, and that browsers do not show.
  const first = frames[0]?.some(({ type }) => type === 'fdAT')
    ? onCanvas(layers[0]!.pixels(), layers[0]!.left, layers[0]!.top, header)
    : pixelsOf(chunks.filter(({ type }) => type === 'IDAT').map(checked), header, colours);
  const moving = animationOf(header, layers);
  return {
    pixels: upright(first, exif),
    animation: moving && { ...moving, frame: (index) => upright(moving.frame(index), exif) },
  };
}
