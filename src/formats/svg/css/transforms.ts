// CSS transforms, which unlike the attribute's have units, percentages and a third axis. Depth is dropped at the end, as SVG has none.
import { DEGREE, type Matrix, type ViewportSize } from '../matrix';
import { angleOf, lengthOf, numberOf, type UnitSizes } from './quantities';
import { complete, type CssValue, type CssValues, is, only, split, wordOf } from './values';

/** Where the x, y and z axes go, and then the origin: three numbers each. */
type Affine = readonly number[];

/** One function of a transform. */
export interface TransformStep {
  readonly kind: keyof typeof AFFINES;
  /** Its arguments in full, given the size of the box that percentages are of. Angles are in degrees. */
  readonly amounts: (box: ViewportSize) => readonly number[];
}

type Arguments = readonly (CssValue | undefined)[];

const scaling = (x = 1, y = 1, z = 1): Affine => [x, 0, 0, 0, y, 0, 0, 0, z, 0, 0, 0];
const flat = ([a = 1, b = 0, c = 0, d = 1, e = 0, f = 0]: readonly number[]): Affine => [
  a,
  b,
  0,
  c,
  d,
  0,
  0,
  0,
  1,
  e,
  f,
  0,
];
const numbersOf = (given: Arguments, whole?: number): number[] | undefined =>
  complete(given.map((value) => numberOf(value, whole)));
export const fixedStep = (kind: TransformStep['kind'], amounts: readonly number[]): TransformStep => ({
  kind,
  amounts: () => amounts,
});

/** Rodrigues' formula. */
function turning([degrees = 0, ...axis]: readonly number[]): Affine {
  const size = Math.hypot(...axis);
  if (size === 0) return scaling();
  const [x = 0, y = 0, z = 0] = axis.map((part) => part / size);
  const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  const across = [0, z, -y, -z, 0, x, y, -x, 0];
  const along = [x, y, z].flatMap((first) => [x, y, z].map((second) => first * second));
  return [...along.map((part, i) => part * (1 - cos) + (i % 4 === 0 ? cos : across[i]! * sin)), 0, 0, 0];
}

const skewing = ([across = 0, down = 0]: readonly number[]): Affine =>
  flat([1, Math.tan(down * DEGREE), Math.tan(across * DEGREE), 1]);

const AFFINES = {
  translate: (offsets: readonly number[]): Affine => [...scaling().slice(0, 9), ...offsets],
  scale: (factors: readonly number[]): Affine => scaling(...factors),
  rotate: turning,
  skew: skewing,
  skewX: skewing,
  skewY: skewing,
  matrix: (affine: Affine): Affine => affine,
};

function rotation(
  axis: readonly number[] | undefined,
  angle: CssValue | undefined,
): TransformStep | undefined {
  const degrees = angleOf(angle);
  return axis && degrees !== undefined ? fixedStep('rotate', [degrees, ...axis]) : undefined;
}

/** `first` is the axis of the first length. */
function translation(given: Arguments, first: number, metrics: UnitSizes): TransformStep | undefined {
  const lengths = complete(given.map((value) => lengthOf(value, metrics)));
  return (
    lengths && {
      kind: 'translate',
      amounts: (box) => [0, 1, 2].map((axis) => lengths[axis - first]?.(box[axis] ?? 0) ?? 0),
    }
  );
}

function scale(given: Arguments, first?: number): TransformStep | undefined {
  const factors = numbersOf(given, 1);
  if (!factors) return undefined;
  const [x = 1, y = x, z = 1] = factors;
  return fixedStep('scale', first === undefined ? [x, y, z] : [1, 1, 1].with(first, x));
}

const unitAxis = (letter: string): number[] => ['x', 'y', 'z'].map((each) => Number(each === letter));

function stepOf({ kind, text, inside }: CssValue, metrics: UnitSizes): TransformStep | undefined {
  const given = split(inside).map(only);
  const [, name, suffix = ''] = /^(translate|scale|rotate|skew|matrix)(x|y|z|3d)?$/.exec(text) ?? [];
  const axis = suffix.length === 1 ? 'xyz'.indexOf(suffix) : undefined;
  const counts =
    name === 'matrix'
      ? [suffix ? 16 : 6]
      : suffix === '3d'
        ? [name === 'rotate' ? 4 : 3]
        : suffix || name === 'rotate'
          ? [1]
          : [1, 2];
  if (kind !== 'function' || !counts.includes(given.length)) return undefined;
  switch (name) {
    case 'translate':
      return translation(given, axis ?? 0, metrics);
    case 'scale':
      return scale(given, axis);
    case 'rotate':
      return rotation(suffix === '3d' ? numbersOf(given.slice(0, 3)) : unitAxis(suffix || 'z'), given.at(-1));
    case 'skew': {
      const [p, q = 0] = complete(given.map((value) => angleOf(value))) ?? [];
      if (p === undefined) return undefined;
      return suffix === 'y'
        ? fixedStep('skewY', [0, p])
        : fixedStep(suffix === 'x' ? 'skewX' : 'skew', [p, q]);
    }
    case 'matrix': {
      const numbers = numbersOf(given);
      return numbers && fixedStep('matrix', suffix ? numbers.filter((_, i) => i % 4 < 3) : flat(numbers));
    }
    default:
      return undefined;
  }
}

export const stepFrom = (matrix: Matrix): TransformStep => fixedStep('matrix', flat(matrix));

const property =
  (read: (values: CssValues, metrics: UnitSizes) => (TransformStep | undefined)[]) =>
  (values: CssValues, metrics: UnitSizes): readonly TransformStep[] | undefined =>
    values.length === 0 ? undefined : is(only(values), 'none') ? [] : complete(read(values, metrics));

/** The readers of the four properties. */
export const TRANSFORMS = {
  transform: property((values, metrics) => values.map((value) => stepOf(value, metrics))),
  translate: property((values, metrics) => [values.length > 3 ? undefined : translation(values, 0, metrics)]),
  scale: property((values) => [values.length > 3 ? undefined : scale(values)]),
  rotate: property((values) => {
    const angle = values.findLast((value) => angleOf(value) !== undefined && value.text !== '');
    const axis = values.filter((value) => value !== angle);
    const letter = axis.length === 0 ? 'z' : wordOf(only(axis));
    return [
      rotation(
        axis.length === 3 ? numbersOf(axis) : /^[xyz]$/.test(letter) ? unitAxis(letter) : undefined,
        angle,
      ),
    ];
  }),
};

/** The last step is applied first. There must be at least one. */
export function matrixOf(steps: readonly TransformStep[], box: ViewportSize): Matrix {
  const whole = steps
    .map(({ kind, amounts }) => AFFINES[kind](amounts(box)))
    .reduce((outer, inner) =>
      inner.map((_, i) => {
        const [row, column] = [i % 3, i - (i % 3)];
        const turned =
          outer[row]! * inner[column]! +
          outer[row + 3]! * inner[column + 1]! +
          outer[row + 6]! * inner[column + 2]!;
        return turned + (column === 9 ? outer[i]! : 0);
      }),
    );
  return [whole[0]!, whole[1]!, whole[3]!, whole[4]!, whole[9]!, whole[10]!];
}
