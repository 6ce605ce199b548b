// The transforms between two others, as CSS Transforms 2 defines them: function by function while those match, and then as matrices.
import { fixedStep, matrixOf, stepFrom, type TransformStep } from '../css/transforms';
import { callsIn, DEGREE, type Matrix, product, stepOf, translation } from '../matrix';
import { mixNumbers } from './mix';

type Steps = readonly TransformStep[];

export const shifting = (x: number, y: number): TransformStep => fixedStep('translate', [x, y, 0]);

/** The `transform` attribute, with each function kept apart. */
export const stepsIn = (written: string): Steps =>
  (callsIn(written) ?? []).flatMap(([name, values]) => {
    const [[amount = 0, x = 0, y = 0], matrix] = [values, stepOf(name, values)!];
    if (name.startsWith('translate')) return shifting(matrix[4], matrix[5]);
    if (name.startsWith('scale')) return fixedStep('scale', [matrix[0], matrix[3], 1]);
    if (name === 'skewX' || name === 'skewY')
      return fixedStep(name, name === 'skewX' ? [amount, 0] : [0, amount]);
    if (name === 'matrix') return stepFrom(matrix);
    const turn = fixedStep('rotate', [amount, 0, 0, 1]);
    return x === 0 && y === 0 ? turn : [shifting(x, y), turn, shifting(-x, -y)];
  });

const NEUTRAL = {
  translate: shifting(0, 0),
  scale: fixedStep('scale', [1, 1, 1]),
  rotate: fixedStep('rotate', [0, 0, 0, 1]),
  skew: fixedStep('skew', [0, 0]),
  skewX: fixedStep('skewX', [0, 0]),
  skewY: fixedStep('skewY', [0, 0]),
  matrix: stepFrom([1, 0, 0, 1, 0, 0]),
};

/** Its shift, its angle in radians, its shear and its scales. Nothing, if it flattens the plane. */
function decomposed([a, b, c, d, e, f]: Matrix): number[] | undefined {
  const area = a * d - b * c;
  if (area === 0) return undefined;
  const across = Math.hypot(a, b) * (area < 0 && a < d ? -1 : 1);
  return [e, f, Math.atan2(b / across, a / across), (a * c + b * d) / area, across, area / across];
}

function betweenMatrices(from: Matrix, to: Matrix, share: number): Matrix {
  const [first, second] = [decomposed(from), decomposed(to)];
  if (!first || !second) return share < 0.5 ? from : to;
  const turn = second[2]! - first[2]!;
  if (Math.abs(turn) > Math.PI + 1e-9) second[2]! -= Math.sign(turn) * 2 * Math.PI;
  const [x = 0, y = 0, angle = 0, shear = 0, across = 1, down = 1] = mixNumbers(
    first,
    second,
    1 - share,
    share,
  )!;
  return product(translation(x, y), stepOf('rotate', [angle / DEGREE])!, [
    across,
    0,
    shear * down,
    down,
    0,
    0,
  ]);
}

const asMatrices = (from: Steps, to: Steps, share: number): TransformStep => ({
  kind: 'matrix',
  amounts: (box) => stepFrom(betweenMatrices(matrixOf(from, box), matrixOf(to, box), share)).amounts(box),
});

/** Nothing, if they turn about different axes. */
function betweenRotations(from: TransformStep, to: TransformStep, share: number): TransformStep | undefined {
  const [[first = 0, ...axis], [second = 0, ...other]] = [from.amounts([0, 0]), to.amounts([0, 0])];
  const along = axis.reduce((sum, part, i) => sum + part * other[i]!, 0);
  if (first !== 0 && second !== 0 && along < Math.hypot(...axis) * Math.hypot(...other) * (1 - 1e-6))
    return undefined;
  return fixedStep('rotate', [first + (second - first) * share, ...(first === 0 ? other : axis)]);
}

function betweenSteps(from: TransformStep, to: TransformStep, share: number): TransformStep {
  const { kind } = from;
  if (kind === 'matrix') return asMatrices([from], [to], share);
  if (kind === 'rotate') return betweenRotations(from, to, share) ?? asMatrices([from], [to], share);
  return { kind, amounts: (box) => mixNumbers(from.amounts(box), to.amounts(box), 1 - share, share)! };
}

export function betweenTransforms(from: Steps, to: Steps, share: number): Steps {
  const steps: TransformStep[] = [];
  for (let i = 0; i < Math.max(from.length, to.length); i++) {
    const first = from[i] ?? NEUTRAL[to[i]!.kind];
    const second = to[i] ?? NEUTRAL[first.kind];
    if (first.kind !== second.kind) return [...steps, asMatrices(from.slice(i), to.slice(i), share)];
    steps.push(betweenSteps(first, second, share));
  }
  return steps;
}
