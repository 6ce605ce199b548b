// Draws a file at any time. Unlike a still, a frame has the gaps in its dashes, and is dimmed by opacity.
import { pointsIn, type Polyline, type Wire } from '../../../library/drawing/wire';
import { diagonalOf } from '../css/quantities';
import { group, type SvgElementDrawing, type SvgShape } from '../figure';
import { Flattener, wireOfMarks } from '../marks';
import type { ViewportSize } from '../matrix';
import type { Omissions } from '../omissions';
import { Paints } from '../paint';
import { type Content, DOT, type Outline, type Scene, SvgRenderer, UNSPENT } from '../render';
import type { Style } from '../style';
import type { Element } from '../xml';
import { dashed } from './lengths';
import type { MovingStyles } from './styles';

export interface Frame {
  /** In the page's coordinates. */
  readonly wire: Wire;
  /** What it took to make, in points. */
  readonly work: number;
}

/** What each of these costs, in points. */
const COSTS = { element: 20, character: 0.02, styleStep: 2, clipStep: 0.02 };
/** How many times dearer a character is when its shape is made anew. */
const MORPHING = 3;
const GEOMETRY = [
  'd',
  'points',
  'x',
  'y',
  'cx',
  'cy',
  'r',
  'rx',
  'ry',
  'width',
  'height',
  'x1',
  'y1',
  'x2',
  'y2',
] as const;

/** Nothing, if no light is left. */
function dimmed(colour: number | undefined, opacity: number): number | undefined {
  const channel = (shift: number): number => Math.round((((colour ?? 0) >> shift) & 0xff) * opacity) << shift;
  return channel(16) | channel(8) | channel(0) || undefined;
}

export class MovingRenderer extends SvgRenderer {
  /** Each shape's last outline, and what that was made from. */
  private readonly outlines = new Map<Element, { from: readonly unknown[]; outline: Outline }>();
  /** That of the element which is being drawn, times those of its ancestors. */
  private opacity = 1;

  constructor(
    root: Element,
    protected override readonly styles: MovingStyles,
    omissions: Omissions,
  ) {
    super(root, styles, omissions);
  }

  /** It is cropped if a page is given. */
  frameAt(time: number, page: ViewportSize | undefined): Frame {
    this.styles.seek(time);
    [this.spent, this.paints, this.opacity] = [{ ...UNSPENT }, new Paints(this.styles, this.omissions), 1];
    const flattener = new Flattener(this.omissions);
    const wire = wireOfMarks(flattener.flatten(this.render(), page));
    const { elements, points, characters } = this.spent;
    const styling =
      COSTS.element * elements + COSTS.character * characters + COSTS.styleStep * this.styles.steps;
    return {
      wire,
      work: Math.max(points, wire.points.length / 3) + styling + COSTS.clipStep * flattener.steps,
    };
  }

  protected override contentOf(element: Element, scene: Scene, user: Style | undefined): Content {
    const { opacity } = this;
    this.opacity *= Math.min(Math.max(scene.style.opacity, 0), 1);
    const content = super.contentOf(element, scene, user);
    this.opacity = opacity;
    return content;
  }

  protected override outline(element: Element, scene: Scene): Outline {
    const from = [...scene.port, ...GEOMETRY.map((name) => scene.style[name])];
    const last = this.outlines.get(element);
    if (last?.from.every((value, i) => value === from[i])) {
      this.spend('points', pointsIn(last.outline.lines), element.line);
      return last.outline;
    }
    const { d, points = '' } = scene.style;
    this.spend('characters', MORPHING * (d.length + points.length), element.line);
    const outline = super.outline(element, scene);
    this.outlines.set(element, { from, outline });
    return outline;
  }

  /** The edge of a fill shows in the gaps of its stroke, and in place of a stroke that is fainter. */
  protected override painted(
    shape: SvgShape,
    markers: readonly SvgElementDrawing[],
    scene: Scene,
    { attributes, line }: Element,
  ): SvgElementDrawing {
    if (scene.clipping) return { ...group(markers), shape };
    const { style, port } = scene;
    const [ofStroke = 0, ofFill = 0] = (['stroke', 'fill'] as const).map((part) =>
      shape[part] === undefined ? 0 : this.opacity * this.paints.opacity(scene, part, line),
    );
    const [stroke, fill] = [
      ofStroke < ofFill / 2 ? undefined : dimmed(shape.stroke, ofStroke),
      dimmed(shape.fill, ofFill),
    ];
    const lengths = style['stroke-dasharray'].map((length) => length(diagonalOf(port)));
    const pattern = {
      lengths,
      offset: style['stroke-dashoffset'](diagonalOf(port)),
      pathLength: Number(attributes.pathLength),
      dot: style['stroke-linecap'] === 'butt' ? 0 : DOT * (shape.nib?.width ?? 0),
    };
    this.spend('points', lengths.length, line);
    const pieces =
      stroke && lengths.length > 0 && dashed(shape.strokes, pattern, () => this.spend('points', 2, line));
    if (!pieces) return { ...group(markers), shape: { ...shape, stroke, fill } };
    const lines = (strokes: readonly Polyline[], colour: number | undefined): SvgElementDrawing => ({
      ...group([]),
      shape: { ...shape, strokes, stroke: colour, fill: undefined },
    });
    // The whole shape is kept unpainted, for its box.
    return {
      ...lines(shape.strokes, undefined),
      children: [lines(pieces.dashes, stroke), lines(pieces.gaps, fill), ...markers],
    };
  }
}
