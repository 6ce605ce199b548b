// The tree of elements, to a tree of figures.
import { Pen } from '../../library/drawing/pen';
import { type Polyline, WHITE } from '../../library/drawing/wire';
import { checkLimit } from '../reader';
import type { ClipShape, ReferenceBox } from './css/clip-shapes';
import { diagonalOf } from './css/quantities';
import { matrixOf } from './css/transforms';
import { boxOf, group, type SvgElementDrawing, type SvgShape } from './figure';
import {
  fitting,
  IDENTITY,
  type Matrix,
  product,
  type Rect,
  transformed,
  translation,
  viewBoxOf,
  type ViewportSize,
} from './matrix';
import { LIVE_TEXT, type Omissions } from './omissions';
import { type Painted, Paints } from './paint';
import { markedPathOf, orientationOf, SHAPES, verticesOf } from './shapes';
import { INITIAL_STYLE, type Style, type Styles } from './style';
import { copyOf, type Element, MAX_NESTING, MAX_TAGS } from './xml';

export interface Scene extends Painted {
  /** What percentages are of. */
  readonly port: ViewportSize;
  /** Inside a clip path, where a shape counts whether or not it is painted. */
  readonly clipping: boolean;
}

/** Each counts every copy that `use` and markers make. */
const LIMITS = {
  elements: [300_000, 'elements, counting each copy'],
  points: [5_000_000, 'points on its curves'],
  characters: [100_000_000, 'characters of attributes, counting each copy'],
  copied: [MAX_TAGS, 'elements, counting each copy'],
} as const;
export const UNSPENT = { elements: 0, points: 0, characters: 0, copied: 0 };
/** A dot is drawn as a line of this share of the pen's width. */
export const DOT = 0.01;

const UNDRAWN = new Map(
  Object.entries({
    text: LIVE_TEXT,
    flowRoot: LIVE_TEXT,
    image: 'embedded pictures',
    foreignObject: 'embedded HTML',
  }),
);
const EFFECTS = [
  ['mask', 'masks'],
  ['filter', 'filters'],
  ['offset-path', 'motion paths'],
] as const;
const CONTAINERS = /^(g|a|switch|use|svg|symbol)$/;

const isGraphic = (name: string): boolean => CONTAINERS.test(name) || SHAPES.has(name) || UNDRAWN.has(name);

/** The conditions of `switch`, for a reader of English that has no extensions. */
const suits = ({ attributes: { requiredExtensions, systemLanguage = 'en' } }: Element): boolean =>
  requiredExtensions === undefined && /(^|,)\s*en\b/i.test(systemLanguage);

const referenceBox = (figure: SvgElementDrawing, kind: ReferenceBox, port: ViewportSize): Rect =>
  kind === 'view' ? [0, 0, ...port] : (boxOf(figure, kind) ?? [0, 0, 0, 0]);

/** `content` is measured only if the transform depends on its box. */
function transformOf({ style, port }: Scene, content: SvgElementDrawing): Matrix {
  const steps = [...style.translate, ...style.rotate, ...style.scale, ...style.transform];
  const { motion = IDENTITY } = style;
  if (steps.length === 0) return motion;
  const [left, top, ...size] = referenceBox(content, style['transform-box'], port);
  const [across, down] = style['transform-origin'] ?? [];
  const [x, y] = [left + (across?.(size[0]) ?? 0), top + (down?.(size[1]) ?? 0)];
  const matrix = product(translation(x, y), matrixOf(steps, size), translation(-x, -y));
  return motion === IDENTITY ? matrix : product(motion, matrix);
}

const viewportOf = ({ overflow }: Style, size: ViewportSize): Rect | undefined =>
  /^(hidden|scroll|clip)$/.test(overflow) ? [0, 0, ...size] : undefined;

/** An element's content, and how that is put into the element's own place. */
export interface Content {
  readonly figure: SvgElementDrawing;
  readonly place?: (figure: SvgElementDrawing) => SvgElementDrawing;
}

/** A shape's lines, and any of its data that could not be read. */
export interface Outline {
  readonly lines: readonly Polyline[];
  readonly unread: string | undefined;
}

export class SvgRenderer {
  protected paints: Paints;
  /** The elements that are being drawn, so that none is drawn inside itself. */
  private readonly open = new Set<Element>();
  private readonly copies = new Map<Element, Element>();
  protected spent = { ...UNSPENT };

  constructor(
    private readonly root: Element,
    protected readonly styles: Styles,
    protected readonly omissions: Omissions,
    private readonly onLine?: (line: number) => void,
  ) {
    this.paints = new Paints(styles, omissions);
  }

  render(): SvgElementDrawing {
    return group(this.draw(this.root, { style: INITIAL_STYLE, port: this.styles.page, clipping: false }));
  }

  protected spend(what: keyof typeof LIMITS, count: number, line: number): void {
    checkLimit((this.spent[what] += count), LIMITS[what][0], LIMITS[what][1], line);
  }

  /** Nothing, if the element is open already. */
  private inside(element: Element, action: () => SvgElementDrawing[]): SvgElementDrawing[] {
    const { original = element, attributes, line } = element;
    if (this.open.has(original)) return [];
    this.spend('elements', 1, line);
    for (const [name, value = ''] of Object.entries(attributes))
      this.spend('characters', name.length + value.length + 20, line);
    this.onLine?.(line);
    checkLimit(this.open.add(original).size, MAX_NESTING, 'levels of nesting', line);
    const figures = action();
    this.open.delete(original);
    return figures;
  }

  private drawAll(elements: readonly Element[], scene: Scene): SvgElementDrawing {
    return group(elements.flatMap((element) => this.draw(element, scene)));
  }

  /** `user` is the style of the `use` that it is drawn for. */
  private draw(element: Element, outer: Scene, user?: Style): SvgElementDrawing[] {
    const { name, line } = element;
    return this.inside(element, () => {
      if (!isGraphic(name) || !suits(element) || (name === 'symbol' && !user)) return [];
      if (outer.clipping && CONTAINERS.test(name) && name !== 'use') return [];
      const style = this.styles.of(element, outer.style);
      if (style.display === 'none' || (style.display === 'contents' && !CONTAINERS.test(name))) return [];
      const scene = { ...outer, style };
      const transparent = style.opacity <= 0 && !scene.clipping;
      const { figure, place = (same: SvgElementDrawing) => same } = this.omissions.unless(transparent, () =>
        this.contentOf(element, scene, user),
      );
      if (style.display === 'contents') return [figure];
      if (!transparent && (figure.shape || figure.children.length > 0))
        for (const [property, what] of EFFECTS) if (style[property]) this.omissions.note(what, line);
      const placed = place(this.clipped(figure, scene, line));
      const matrix = transformOf(scene, figure);
      this.styles.spend(style.transform.length, line);
      return [
        matrix === IDENTITY && !transparent ? placed : { matrix, children: [placed], hidden: transparent },
      ];
    });
  }

  protected contentOf(element: Element, scene: Scene, user: Style | undefined): Content {
    const { name, children, line, text } = element;
    if (name === 'svg' || name === 'symbol') return this.viewport(element, scene, user);
    if (name === 'use') return this.use(element, scene);
    if (name === 'switch') {
      this.styles.spend(children.length, line);
      const chosen = children.find((child) => isGraphic(child.name) && suits(child));
      return { figure: this.drawAll(chosen ? [chosen] : [], scene) };
    }
    if (CONTAINERS.test(name)) return { figure: this.drawAll(children, scene) };
    const undrawn = UNDRAWN.get(name);
    if (!undrawn) return { figure: this.shape(element, scene) };
    if (scene.style.visibility === 'visible' && (undrawn !== LIVE_TEXT || /\S/.test(text)))
      this.omissions.note(undrawn, line);
    return { figure: group([]) };
  }

  /** The outermost one does not clip: the drawing is fitted, and not its page. */
  private viewport(element: Element, scene: Scene, user: Style | undefined): Content {
    const [{ attributes, children }, { style, port }] = [element, scene];
    const side = (name: 'width' | 'height', whole: number): number =>
      (user?.[name] ?? style[name])?.(whole) ?? whole;
    const outermost = element === this.root;
    const size: ViewportSize = outermost ? port : [side('width', port[0]), side('height', port[1])];
    const box = viewBoxOf(style.viewBox ?? attributes.viewBox);
    const figure = this.drawAll(children, { ...scene, port: box ? [box[2], box[3]] : size });
    const place = (content: SvgElementDrawing): SvgElementDrawing => ({
      matrix: outermost ? IDENTITY : translation(style.x(port[0]), style.y(port[1])),
      viewport: outermost ? undefined : viewportOf(style, size),
      children: [group([content], box ? fitting(box, size, attributes.preserveAspectRatio) : IDENTITY)],
    });
    return { figure, place };
  }

  /** Selectors see a copy as a tree of its own, so they match neither the original's ancestors nor those of the `use`. */
  private use({ href, line }: Element, scene: Scene): Content {
    const [target, { style, port }] = [this.styles.target(href), scene];
    if (!target) {
      this.omissions.noteMissing('a copy of something', href, line);
      return { figure: group([]) };
    }
    if (!this.copies.has(target))
      this.copies.set(
        target,
        copyOf(target, () => this.spend('copied', 1, line)),
      );
    return {
      figure: group(this.draw(this.copies.get(target)!, { ...scene, context: scene }, style)),
      place: (content) => group([content], translation(style.x(port[0]), style.y(port[1]))),
    };
  }

  private pen(line: number): Pen {
    return new Pen(() => this.spend('points', 1, line));
  }

  private shape(element: Element, scene: Scene): SvgElementDrawing {
    const [{ name, line }, { style, port, clipping }] = [element, scene];
    const [width, visible] = [style['stroke-width'](diagonalOf(port)), style.visibility === 'visible'];
    const paint = (part: 'stroke' | 'fill'): number | undefined =>
      visible && !clipping ? this.paints.colour(scene, part, line) : undefined;
    const stroke = width > 0 ? paint('stroke') : undefined;
    const fill = name === 'line' ? undefined : clipping && visible ? WHITE : paint('fill');
    const { lines, unread } = this.outline(element, scene);
    if (unread && (stroke ?? fill) !== undefined) this.omissions.noteDamage(unread, line);
    const cap = style['stroke-linecap'];
    const strokes = lines.flatMap((each): Polyline[] => {
      const [x = 0, y = 0] = each;
      if (each.some((value, i) => value !== each[i % 2])) return [each];
      return stroke !== undefined && cap !== 'butt' ? [[x, y, x + DOT * width, y]] : [];
    });
    const stroked = Object.values(style.stroke).some(Boolean);
    const nib = stroked
      ? { width, cap, join: style['stroke-linejoin'], miterLimit: style['stroke-miterlimit'] }
      : undefined;
    const evenOdd = style[clipping ? 'clip-rule' : 'fill-rule'] === 'evenodd';
    const children = visible && !clipping ? this.markers(element, scene, width) : [];
    return this.painted({ strokes, stroke, fill, evenOdd, nib, line }, children, scene, element);
  }

  protected outline({ name, line, attributes }: Element, { style, port }: Scene): Outline {
    const pen = this.pen(line);
    if (attributes.d !== style.d) this.spend('characters', style.d.length, line);
    const unread = SHAPES.get(name)!(pen, style, port, style.points ?? attributes.points);
    return { lines: pen.strokes, unread };
  }

  /** A shape with its markers. */
  protected painted(
    shape: SvgShape,
    markers: readonly SvgElementDrawing[],
    { style }: Scene,
    { line }: Element,
  ): SvgElementDrawing {
    if (shape.stroke !== undefined && style['stroke-dasharray'].some((dash) => dash(1) > 0))
      this.omissions.note('the gaps in dashed lines', line);
    return { ...group(markers), shape };
  }

  private markers(
    { name, attributes, line }: Element,
    scene: Scene,
    strokeWidth: number,
  ): SvgElementDrawing[] {
    const addresses = (['start', 'mid', 'end'] as const).map((which) => scene.style[`marker-${which}`]);
    const { points = attributes.points } = scene.style;
    const data = addresses.some(Boolean) && markedPathOf(name, scene.style, scene.port, points);
    if (!data) return [];
    const vertices = verticesOf(data, () => this.spend('points', 1, line));
    return [vertices.slice(0, 1), vertices.slice(1, -1), vertices.slice(-1)].flatMap((places, which) => {
      const marker = this.styles.target(addresses[which]);
      if (marker?.name !== 'marker') {
        if (addresses[which]) this.omissions.noteMissing('a marker', addresses[which], line);
        return [];
      }
      const scale = marker.attributes.markerUnits === 'userSpaceOnUse' ? 1 : strokeWidth;
      return places.flatMap((vertex) => {
        const figures = this.inside(marker, () => [this.marker(marker, scene)]);
        if (figures.length === 0) return [];
        const angle = orientationOf(marker, vertex, which === 0);
        const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
        return group(figures, [cos, sin, -sin, cos, vertex.x, vertex.y]);
      });
    });
  }

  /** With its reference point at the origin. */
  private marker(marker: Element, context: Scene): SvgElementDrawing {
    const [style, { attributes, children }] = [this.styles.inPlace(marker), marker];
    const size: ViewportSize = [style.markerWidth(context.port[0]), style.markerHeight(context.port[1])];
    const box = viewBoxOf(attributes.viewBox);
    const matrix = box ? fitting(box, size, attributes.preserveAspectRatio) : IDENTITY;
    const [x = 0, y = 0] = transformed([style.refX(context.port[0]), style.refY(context.port[1])], matrix);
    const content = this.drawAll(children, { ...context, style, context });
    return {
      matrix: translation(-x, -y),
      viewport: viewportOf(style, size),
      children: [group([content], matrix)],
    };
  }

  /** `measured` is the figure whose box the clip may be fitted to. */
  private clipped(
    figure: SvgElementDrawing,
    scene: Scene,
    line: number,
    measured = figure,
  ): SvgElementDrawing {
    const value = scene.style['clip-path'];
    if (value === '') return figure;
    const [clip] =
      typeof value === 'string'
        ? this.clipPath(value, scene, line, measured)
        : [this.clipShape(value, scene, line, measured)];
    return clip ? { ...group([figure]), clip } : figure;
  }

  private clipShape(
    { draw, box, evenOdd, size }: ClipShape,
    { port }: Scene,
    line: number,
    measured: SvgElementDrawing,
  ): SvgElementDrawing {
    const [pen, [x, y, width, height]] = [this.pen(line), referenceBox(measured, box, port)];
    this.styles.spend(size, line);
    draw(pen, [width, height]);
    return { ...group([], translation(x, y)), shape: { strokes: pen.strokes, fill: WHITE, evenOdd, line } };
  }

  private clipPath(
    address: string,
    { port }: Scene,
    line: number,
    measured: SvgElementDrawing,
  ): SvgElementDrawing[] {
    const path = this.styles.target(address);
    if (path?.name !== 'clipPath') {
      this.omissions.noteMissing('a clip path', address, line);
      return [];
    }
    return this.inside(path, () => {
      const scene = { style: this.styles.inPlace(path), port, clipping: true };
      if (scene.style.display === 'none') return [];
      const fitted = path.attributes.clipPathUnits === 'objectBoundingBox';
      const [x, y, width, height] = fitted ? referenceBox(measured, 'fill', port) : [0, 0, 1, 1];
      const content = this.drawAll(path.children, scene);
      const matrix = product(transformOf(scene, content), [width, 0, 0, height, x, y]);
      return [this.clipped(group([content], matrix), scene, path.line, measured)];
    });
  }
}
