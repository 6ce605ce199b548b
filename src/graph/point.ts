import { type Binary, equal, lerp, max, mul, type Unary } from './arithmetic';
import { type Operand, signal, type Signal } from './signal';

const PLACE = ['x', 'y', 'z'] as const;
const LIGHT = ['brightness', 'lit', 'r', 'g', 'b'] as const;
export const CHANNELS = [...PLACE, ...LIGHT] as const;
export type Axis = (typeof PLACE)[number];
export type Channel = (typeof CHANNELS)[number];

/** `lit` is 0 on the first sample after a jump. It is apart from brightness so that no blend can undo it. */
export type Point = Readonly<Record<Channel, Signal>> & {
  readonly type: 'point';
  /** A flat point keeps z = 0 through arithmetic with numbers and other flat points. */
  readonly solid: boolean;
  readonly coloured: boolean;
};

/** What can be drawn. */
export type Shape = Signal | Point;

const ZERO = signal(0);
const ONE = signal(1);

export function point(x: Operand, y: Operand, z?: Operand): Point {
  const solid = z !== undefined;
  return {
    type: 'point',
    solid,
    coloured: false,
    x: signal(x),
    y: signal(y),
    z: signal(z ?? 0),
    brightness: ONE,
    lit: ONE,
    r: ONE,
    g: ONE,
    b: ONE,
  };
}

/** Nothing to see or hear. */
export const DARK: Point = { ...point(0, 0), lit: ZERO };

/** A number goes to every component. */
export function asPoint(shape: Shape, solid = false): Point {
  return shape.type === 'point' ? shape : point(shape, shape, solid ? shape : undefined);
}

/** A point made channel by channel from others. */
export function blend(
  shapes: readonly Shape[],
  make: (signals: Signal[], channel: Channel) => Signal,
): Point {
  const solid = shapes.some((shape) => shape.type === 'point' && shape.solid);
  const points = shapes.map((shape) => asPoint(shape, solid));
  const coloured = points.some((each) => each.coloured);
  const of = (channel: Channel): Signal =>
    make(
      points.map((each) => each[channel]),
      channel,
    );
  return {
    type: 'point',
    solid,
    coloured,
    x: of('x'),
    y: of('y'),
    z: solid ? of('z') : ZERO,
    brightness: of('brightness'),
    lit: of('lit'),
    r: of('r'),
    g: of('g'),
    b: of('b'),
  };
}

export const isPlace = (channel: Channel): channel is Axis =>
  channel === 'x' || channel === 'y' || channel === 'z';
export const areNumbers = (shapes: readonly Shape[]): shapes is Signal[] =>
  shapes.every(({ type }) => type === 'number');

/** Arithmetic by component. The operands' light is multiplied. */
export function byComponent(shapes: readonly Shape[], operation: (...operands: Signal[]) => Signal): Shape {
  if (areNumbers(shapes)) return operation(...shapes);
  return blend(shapes, (signals, channel) =>
    isPlace(channel) ? operation(...signals) : signals.reduce((product, next) => mul(product, next)),
  );
}

export const mapShape = (shape: Shape, operation: Unary): Shape => byComponent([shape], operation);
export const zipShapes = (p: Shape, q: Shape, operation: Binary): Shape => byComponent([p, q], operation);

/** A jump in either shape is a jump in the blend, unless that shape has no part in it. */
export function mixPoints(p: Shape, q: Shape, amount: Signal): Point {
  const litUnless = (lit: Signal, absentAt: number): Signal =>
    lit.kind === 'constant' && lit.value === 1 ? lit : max(lit, equal(amount, absentAt));
  return blend([p, q], ([from, to], channel) =>
    channel === 'lit' ? mul(litUnless(from!, 1), litUnless(to!, 0)) : lerp(from!, to!, amount),
  );
}
