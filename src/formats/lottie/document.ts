// A Lottie file's JSON, checked against the limits and stripped of all that names another file. The names are those of the Lottie specification.
import { checkLimit } from '../reader';
import { FormatError } from '../text';

type Json = Record<string, unknown>;

export interface LottieDocument {
  /** For the player. */
  readonly data: Json;
  readonly width: number;
  readonly height: number;
  readonly frames: number;
  readonly perSecond: number;
  /** What it has that is not drawn. */
  readonly leftOut: readonly string[];
}

const MAX_FRAMES = 20_000;
/** Layers, shapes and their corners, counting each copy: in one frame, and in all frames. */
const [MAX_PARTS, MAX_PARTS_IN_ALL] = [1_000_000, 200_000_000];
const MAX_NESTING = 64;

const LAYER = { composition: 0, solid: 1, picture: 2, empty: 3, shapes: 4, text: 5 } as const;
/** The kind of effect that only holds numbers for expressions. */
const CONTROLS = 5;

const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null;
const listOf = (value: unknown): Json[] => (Array.isArray(value) ? value.filter(isObject) : []);

const largestIn = (value: unknown): number =>
  [value].flat().reduce<number>((most, each) => Math.max(most, Math.abs(Number(each)) || 0), 0);

/** The most that a property can be at any time. Its easing may overshoot its key frames. */
function mostOf(property: unknown): number {
  const value = isObject(property) ? property.k : 0;
  const keys = listOf(value);
  if (keys.length === 0) return largestIn(value);
  const values = keys.flatMap(({ s, e }) => [s, e].flat());
  const easings = keys.flatMap(({ i, o }) => listOf([i, o]).flatMap(({ y }) => y));
  return largestIn(values) * Math.max(1, 2 * largestIn(easings) - 1);
}

function cornersOf(path: unknown): number {
  const value = isObject(path) ? path.k : undefined;
  const [first] = Array.isArray(value) ? listOf(listOf(value)[0]?.s) : listOf([value]);
  return Array.isArray(first?.v) ? first.v.length : 0;
}

function hasExpression(value: unknown, depth = 0): boolean {
  if (!isObject(value) || depth > 4 * MAX_NESTING) return false;
  if (typeof value.x === 'string' && 'k' in value) return true;
  return Object.values(value).some((each) => hasExpression(each, depth + 1));
}

class Survey {
  readonly leftOut = new Set<string>();
  private readonly compositions: Map<unknown, Json>;
  private readonly sizes = new Map<Json, number>();

  constructor(private readonly root: Json) {
    this.compositions = new Map(listOf(root.assets).map((asset) => [asset.id, asset]));
  }

  /** The parts of a composition. Layers that cannot be drawn become empty ones, since others may follow their movement. */
  composition(composition: Json, depth = 0): number {
    checkLimit(depth, MAX_NESTING, 'levels of compositions');
    let parts = this.sizes.get(composition);
    parts ??= listOf(composition.layers).reduce((sum, layer) => sum + this.layer(layer, depth), 1);
    this.sizes.set(composition, parts);
    return parts;
  }

  private layer(layer: Json, depth: number): number {
    if (listOf(layer.ef).some(({ ty }) => ty !== CONTROLS)) this.leftOut.add('effects');
    if (layer.ddd) this.leftOut.add('the depth of 3D layers');
    delete layer.ef;
    const own = listOf(layer.masksProperties).reduce((sum, { pt }) => sum + cornersOf(pt), 1);
    if (layer.ty === LAYER.solid) return own;
    if (layer.ty === LAYER.shapes) return own + this.shapes(layer.shapes, 0);
    if (layer.ty === LAYER.composition) {
      const inner = this.compositions.get(layer.refId);
      if (!inner)
        throw new FormatError(
          `A layer shows "${String(layer.refId).slice(0, 40)}", which is not in the file.`,
        );
      return own + this.composition(inner, depth + 1);
    }
    // Text can be drawn only if the file holds the shapes of its letters.
    if (layer.ty === LAYER.text && this.root.chars) return own + JSON.stringify(layer.t ?? '').length;
    if (layer.ty === LAYER.text) this.leftOut.add('text that needs a font');
    if (layer.ty === LAYER.picture) this.leftOut.add('pictures');
    layer.ty = LAYER.empty;
    return 1;
  }

  /** A repeater or a zigzag multiplies all that comes before it in its group. */
  private shapes(shapes: unknown, depth: number): number {
    checkLimit(depth, MAX_NESTING, 'levels of groups');
    return listOf(shapes).reduce((parts, shape) => {
      if (shape.ty === 'rp') return (parts + 1) * (mostOf(shape.c) + 1) + mostOf(shape.o);
      if (shape.ty === 'zz') return (parts + 1) * (mostOf(shape.r) + 1);
      if (shape.ty === 'gr') return parts + 1 + this.shapes(shape.it, depth + 1);
      if (shape.ty === 'gf' || shape.ty === 'gs')
        return parts + 1 + largestIn(isObject(shape.g) && shape.g.p);
      return parts + 1 + (shape.ty === 'sr' ? 2 * mostOf(shape.pt) : cornersOf(shape.ks));
    }, 0);
  }
}

function positive(root: Json, key: string, what: string): number {
  const value = root[key];
  if (typeof value === 'number' && value > 0 && value < Infinity) return value;
  throw new FormatError(`This Lottie file gives no ${what}.`);
}

export function documentOf(root: unknown): LottieDocument {
  if (!isObject(root) || !Array.isArray(root.layers))
    throw new FormatError('This is not a Lottie animation: it has no layers.');
  const [width, height] = [positive(root, 'w', 'width'), positive(root, 'h', 'height')];
  const perSecond = positive(root, 'fr', 'frame rate');
  const frames = Math.floor(Number(root.op) - Number(root.ip ?? 0));
  if (!(frames >= 1)) throw new FormatError('This Lottie file has no frames.');
  checkLimit(frames, MAX_FRAMES, 'frames');

  const survey = new Survey(root);
  const glyphs = listOf(root.chars).map(({ data }) => (isObject(data) ? data : {}));
  const parts = glyphs.reduce(
    (sum, glyph) =>
      sum +
      survey.composition({ layers: [{ ...glyph, ty: glyph.refId ? LAYER.composition : LAYER.shapes }] }),
    survey.composition(root),
  );
  checkLimit(parts, MAX_PARTS, 'layers, shapes and corners, counting each copy');
  checkLimit(parts * frames, MAX_PARTS_IN_ALL, 'layers, shapes and corners in all its frames');
  if (hasExpression(root)) survey.leftOut.add('expressions, which are never run');

  const { v, ip = 0, op, layers, chars, fonts, slots } = root;
  const assets = listOf(root.assets).flatMap(({ id, layers: inner }) => (inner ? { id, layers: inner } : []));
  return {
    data: {
      v: v ?? '5.7.0',
      ip,
      op,
      fr: perSecond,
      w: width,
      h: height,
      layers,
      assets,
      slots,
      ...(chars ? { chars, fonts } : {}),
    },
    width,
    height,
    frames,
    perSecond,
    leftOut: [...survey.leftOut],
  };
}
