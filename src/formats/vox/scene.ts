// A MagicaVoxel file's models, and where its tree of nodes puts them.
import { checkLimit } from '../reader';
import { FormatError } from '../text';

export interface Model {
  readonly size: readonly number[];
  /** x, y, z and a colour's number for each voxel. */
  readonly cells: Uint8Array;
}

/** Takes a place in a model, from the model's middle, to its place in the scene. */
export type ModelTransform = (place: readonly number[]) => number[];

interface Node {
  readonly children: readonly number[];
  readonly model?: number | undefined;
  readonly place?: ModelTransform;
  readonly layer?: number;
  readonly hidden?: boolean;
  /** Of its animation. Only the first is read. */
  readonly frames?: number;
}

const [MAX_VISITS, MAX_NESTING] = [100_000, 64];

/** A turn is a byte: which axis goes to x and which to y, in two bits each, and then three signs. */
function placementOf(frame: ReadonlyMap<string, string> | undefined): ModelTransform {
  const turn = Number(frame?.get('_r') ?? 4);
  const shift = (frame?.get('_t') ?? '').split(' ').map((word) => Number(word) | 0);
  const axes = [turn & 3, (turn >> 2) & 3, 3 - (turn & 3) - ((turn >> 2) & 3)];
  return (place) =>
    axes.map((from, to) => (place[from] ?? 0) * (turn & (16 << to) ? -1 : 1) + (shift[to] ?? 0));
}

function nodeOf(name: string, chunk: Cursor): Node {
  const hidden = chunk.dictionary().get('_hidden') === '1';
  if (name === 'nGRP') return { children: chunk.list(() => chunk.int()) };
  if (name === 'nSHP') {
    const frames = chunk.int();
    return { children: [], frames, model: frames > 0 ? chunk.int() : undefined };
  }
  const [child, , layer] = [chunk.int(), chunk.int(), chunk.int()];
  const frames = chunk.list(() => chunk.dictionary());
  return { children: [child], layer, hidden, frames: frames.length, place: placementOf(frames[0]) };
}

export function sceneOf(bytes: Uint8Array): {
  shown: [Model, ModelTransform][];
  palette: Uint8Array | undefined;
  animated: boolean;
} {
  const [models, nodes, hiddenLayers] = [[] as Model[], new Map<number, Node>(), new Set<number>()];
  let [size, palette] = [[0, 0, 0], undefined as Uint8Array | undefined];
  for (const [name, chunk] of chunksOf(bytes)) {
    if (name === 'SIZE') size = size.map(() => chunk.int());
    else if (name === 'XYZI') models.push({ size, cells: chunk.take(4 * chunk.int()) });
    else if (name === 'RGBA') palette = chunk.take(4 * 256);
    else if (/^n(TRN|GRP|SHP)$/.test(name)) nodes.set(chunk.int(), nodeOf(name, chunk));
    else if (name === 'LAYR') {
      const layer = chunk.int();
      if (chunk.dictionary().get('_hidden') === '1') hiddenLayers.add(layer);
    }
  }

  let visits = 0;
  function visit(id: number, outer: ModelTransform, depth: number): [Model, ModelTransform][] {
    checkLimit(++visits, MAX_VISITS, 'nodes, counting each copy');
    checkLimit(depth, MAX_NESTING, 'levels of nesting');
    const node = nodes.get(id);
    if (!node) throw new FormatError(`This MagicaVoxel file is damaged: it has no node ${id}.`);
    if (node.hidden || hiddenLayers.has(node.layer ?? NaN)) return [];
    const [model, { place }] = [models[node.model ?? NaN], node];
    const inner: ModelTransform = place ? (point) => outer(place(point)) : outer;
    return model ? [[model, inner]] : node.children.flatMap((child) => visit(child, inner, depth + 1));
  }
  const asItIs = placementOf(undefined);
  // With no nodes, several models are the frames of an animation.
  return {
    palette,
    animated: nodes.size > 0 ? [...nodes.values()].some(({ frames = 1 }) => frames > 1) : models.length > 1,
    shown: nodes.size > 0 ? visit(0, asItIs, 1) : models.slice(0, 1).map((model) => [model, asItIs]),
  };
}

/** Reads a MagicaVoxel file, or one chunk of it, from the front. */
export class Cursor {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  take(count: number): Uint8Array {
    if (count < 0 || this.at + count > this.bytes.length)
      throw new FormatError('This MagicaVoxel file is damaged or cut short.');
    return this.bytes.subarray(this.at, (this.at += count));
  }

  int(): number {
    return this.take(4).reduce((sum, byte, i) => sum | (byte << (8 * i)), 0);
  }

  text(length = this.int()): string {
    return new TextDecoder().decode(this.take(length));
  }

  /** A count, and then so many of something. */
  list<Item>(read: () => Item): Item[] {
    const items = [];
    for (let left = this.int(); left > 0; left--) items.push(read());
    return items;
  }

  dictionary(): Map<string, string> {
    return new Map(this.list(() => [this.text(), this.text()] as const));
  }
}

/** Every chunk by its name, in order. A chunk's children follow it, so they come too. */
export function* chunksOf(bytes: Uint8Array): Generator<[name: string, contents: Cursor]> {
  const file = new Cursor(bytes);
  if (bytes.length < 8 || file.text(4) !== 'VOX ') throw new FormatError('This is not a MagicaVoxel file.');
  file.int();
  while (!file.done) {
    const [name, size] = [file.text(4), file.int(), file.int()];
    yield [name, new Cursor(file.take(size))];
  }
}
