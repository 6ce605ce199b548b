import { add, div, mul } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { type Cycle, retime } from '../../graph/cycle';
import { DARK, type Point } from '../../graph/point';
import { type Operand, signal, type Signal, valueOf } from '../../graph/signal';
import { WrongKind } from '../../graph/value';
import { CompileError } from '../../syntax/diagnostic';
import { builtin, type Context } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { drawnAlong } from '../drawing/follow';
import { type Font, PICTURE_ADVICE, shifted, Unsettable } from '../drawing/font';
import { MAX_DIGITS, NUMERALS, type Numerals, numeralsOf, readout } from '../drawing/readout';
import { Route } from '../drawing/route';
import { STROKE_FONT } from '../drawing/stroke-font';
import { ALIGNMENTS, extruded, typeset } from '../drawing/typeset';
import { boxOf, type DrawingExtent, frameOf, wireOf } from '../drawing/wire';
import { asSolid, type Surface } from '../hiding/marks';
import { preferFixed } from '../kernels/copies';
import { cycle, fixed, number, oneOf, optional, type Parameter, text, whole } from '../parameters';

const MAX_LETTERS = 2000;
const STEPS_A_LETTER = 50;
/** A warning names at most this many missing characters. */
const MAX_NAMED = 8;
/** The default height of a number. A number cannot be fitted to the screen, because its width changes. */
const NUMBER_SIZE = 0.3;
/** A route is planned for one depth. This depth is used when the real one changes over time. */
const USUAL_DEPTH = 0.25;

/** In heights of a capital: how far a numeral's table may cut a corner. */
const NUMERAL_SLACK = 0.02;

const textOrNumber: Parameter<string | Signal> = {
  kind: 'text or number',
  quoted: true,
  read(value, span, subject) {
    if (value.type === 'string') return value.text;
    if (value.type === 'number') return value;
    throw new WrongKind(span, subject, 'text in quotes, or a number', value);
  },
};

const kindOfFont = (name: string): 'outline' | 'font' | undefined =>
  name === 'stroke' ? undefined : name === 'outline' ? name : 'font';

function fontNamed(name: string, { file, spanOf }: Context): Font {
  const kind = kindOfFont(name);
  return kind ? file(kind, name, spanOf('font')) : STROKE_FONT;
}

function listed(letters: readonly string[]): string {
  const codeOf = (letter: string): string =>
    letter.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  const named = letters
    .slice(0, MAX_NAMED)
    .map((each) => `"${each}" (U+${Array.from(each, codeOf).join(' U+')})`);
  const more = letters.length > MAX_NAMED ? `, nor ${letters.length - MAX_NAMED} more` : '';
  return `${named.join(', ')}${more}`;
}

const lacking = ({ fontName }: Style, missing: readonly string[]): string =>
  `The font "${fontName}" has no ${listed(missing)}.`;

const onlyPictures = ({ font, fontName }: Style, pictured: readonly string[]): string =>
  `"${fontName}" is ${font.kind!}, and has no outline for ${listed(pictured)}. ${PICTURE_ADVICE}`;

interface Style {
  readonly font: Font;
  readonly fontName: string;
  readonly align: number;
  readonly leading: number;
  readonly depth: Signal;
  readonly size: Signal | undefined;
}

interface Block {
  readonly route: Route | undefined;
  /** If it has depth. */
  readonly surface?: Surface | undefined;
  /** The frame round the strokes, in heights of a capital. */
  readonly frame: DrawingExtent;
  readonly missing: readonly string[];
  readonly pictured: readonly string[];
}

const blocks = cachePerFile<Block>(64);
const numerals = cachePerFile<Numerals>(4);

/** The depth to plan for, where `unit` is how large the plan's unit will be drawn. */
const plannedDepth = (depth: Signal, unit: Operand): number =>
  valueOf(depth) === 0 ? 0 : Math.min(Math.max(Math.abs(valueOf(div(depth, unit)) ?? USUAL_DEPTH), 0.01), 2);

const deepened = (shape: Point, depth: Signal, planned: number): Point =>
  planned === 0 ? shape : { ...shape, z: mul(shape.z, div(depth, planned)) };

function drawWords(written: string, style: Style, freq: Cycle, context: Context): Point {
  const { font, align, leading, depth, size } = style;
  if (written.length > MAX_LETTERS) {
    const [has, limit] = [written.length, MAX_LETTERS].map((count) => count.toLocaleString('en'));
    throw new CompileError(
      context.spanOf('text'),
      `This text has ${has!} characters, and the limit is ${limit!}.`,
    );
  }
  spend(STEPS_A_LETTER * written.length);
  const planned = plannedDepth(depth, 1);
  const { route, surface, frame, missing, pictured } = blocks(
    font,
    JSON.stringify([written, align, leading, planned]),
    () => {
      const { strokes, ...undrawn } = typeset(written, font, align, leading);
      const { points, edges } = wireOf(strokes);
      const frame = frameOf(boxOf(points, edges));
      if (strokes.length === 0) return { route: undefined, frame, ...undrawn };
      const flat = shifted(strokes, -frame.centre[0]!, -frame.centre[1]!, 1 / (frame.reach || 1));
      return {
        route: new Route(planned === 0 ? wireOf(flat) : extruded(flat, planned), planned !== 0),
        surface:
          planned === 0 ? undefined : { kind: 'lettering', texts: [flat], filled: font !== STROKE_FONT },
        frame,
        ...undrawn,
      };
    },
  );
  if (missing.length > 0) context.warn(context.spanOf('text'), lacking(style, missing));
  if (pictured.length > 0) {
    if (!route) throw new CompileError(context.spanOf('font'), onlyPictures(style, pictured));
    context.warn(context.spanOf('text'), onlyPictures(style, pictured));
  }
  if (!route) return DARK;
  const drawn = drawnAlong(route, freq, context);
  const solid = surface
    ? asSolid(drawn.shape, surface, context.span, () => [drawn.slack, signal(planned), signal(0)])
    : drawn.shape;
  const shape = deepened(solid, depth, planned);
  if (!size) return shape;
  const [x, y] = [shape.x, shape.y].map((place, axis) =>
    mul(add(mul(place, frame.reach), frame.centre[axis]!), size),
  );
  return { ...shape, x: x!, y: y! };
}

function drawNumber(value: Signal, decimals: number, style: Style, freq: Cycle, context: Context): Point {
  const { font, align, depth } = style;
  const absent = Array.from(NUMERALS).filter((numeral) => font.set(numeral).strokes.length === 0);
  const pictured = absent.flatMap((numeral) => font.set(numeral).pictured ?? []);
  if (pictured.length > 0) throw new CompileError(context.spanOf('font'), onlyPictures(style, pictured));
  if (absent.length > 0) throw new CompileError(context.spanOf('font'), lacking(style, absent));
  const size = style.size ?? NUMBER_SIZE;
  const planned = plannedDepth(depth, size);
  const ready = numerals(font, String(planned), () => numeralsOf(font, planned));
  const surface = { kind: 'lettering', texts: ready.strokes, filled: font !== STROKE_FONT } as const;
  const solid = (numeral: Point, which: Signal): Point =>
    planned === 0
      ? numeral
      : asSolid(numeral, surface, context.span, () => [signal(NUMERAL_SLACK), signal(planned), which]);
  const shape = deepened(readout(value, decimals, align, ready, solid), depth, planned);
  return retime([{ ...shape, x: mul(shape.x, size), y: mul(shape.y, size) }], freq)[0] as Point;
}

export default {
  text: builtin({
    summary:
      'Writes words, or a number as it changes. The font is "stroke", "outline" or a font file, and \\n begins a line. ' +
      'Words are centred and fitted, unless size gives the height of a capital. depth makes them solid.',
    params: {
      text: textOrNumber,
      font: { ...text('font or file name'), absent: { value: 'stroke', shown: '"stroke"' } },
      depth: number({ default: 0 }),
      size: optional(number()),
      align: oneOf(['left', 'center', 'right'], 'center'),
      leading: fixed(1.6),
      decimals: optional(whole(2, 0, MAX_DIGITS - 1)),
      freq: cycle(),
    },
    example: 'text("hello", depth: 0.2) * 0.8 |> rotate(lfo(0.2) / 2, axis: "y")',
    files: { font: kindOfFont },
    build({ text: given, font, align, decimals, freq, ...rest }, context) {
      const style = { ...rest, font: fontNamed(font, context), fontName: font, align: ALIGNMENTS[align] };
      try {
        if (typeof given === 'string') return drawWords(given, style, freq, context);
        if (decimals === undefined) preferFixed([given]);
        return drawNumber(
          given,
          decimals ?? (Number.isInteger(valueOf(given)) ? 0 : 2),
          style,
          freq,
          context,
        );
      } catch (error) {
        if (!(error instanceof Unsettable)) throw error;
        throw new CompileError(context.spanOf('font'), `${font}: ${error.message}`);
      }
    },
  }),
};
