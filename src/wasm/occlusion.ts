// Casts four rays at once through a tree of boxes.
import { type Obstacles, RAY, RECORD, type Search, SEARCH_RECORD, type Step } from '../graph/occlusion';
import type { SignalOf, Table } from '../graph/signal';
import { convert, NARROW, type Parts, spread, type VectorFormat, WIDE } from './format';
import { VECTOR } from './image';
import { type Code, control, f64, f64x2, i32, i32x4, v128 } from './instructions';
import * as kernels from './kernels';
import { FLOATS, type VectorMaths } from './lanes';
import { CELL } from './layout';
import type { BlockLoop } from './loop';
import { reduce } from './maths';
import { apply, IMPLEMENTATIONS } from './operations';
import { posedTree } from './refit';
import type { Local } from './routine';

/** Vector operations that one record costs, roughly. */
const VISIT = 32;
/** What one vector of rays may spend on a model's own tree, and on a scene. Beyond that they count as unblocked. */
const [MAX_FOR_MODEL, MAX_FOR_SCENE] = [2048 * VISIT, 8192 * VISIT];
/** Triangles are this share larger, so that no ray slips between two. */
const OVERLAP = 1e-4;

type Vector = readonly Code[];

interface Ray {
  readonly start: Vector;
  readonly direction: Vector;
  readonly near: Code;
  readonly far: Code;
}

interface Tree {
  readonly address: number;
  /** Numbers in all, and in one record. */
  readonly length: number;
  readonly size: number;
}

/** The work that one vector of rays has taken. */
class Allowance {
  private readonly spent: Local;

  constructor(
    { routine }: VectorMaths,
    private readonly limit: number,
  ) {
    this.spent = routine.local('i32');
    routine.write(this.spent.set(i32.constant(0)));
  }

  spend(work: number): Code {
    return this.spent.set(i32.add(this.spent.value, i32.constant(work)));
  }

  get lasts(): Code {
    return i32.less(this.spent.value, i32.constant(this.limit));
  }
}

type Field = (place: number) => Code;

/** 1 in each lane whose ray is blocked. `meets` writes the test of a leaf, and gives its mask. */
function traverse(
  lanes: VectorMaths,
  { address, length, size }: Tree,
  { start, direction, near, far }: Ray,
  allowance: Allowance,
  meets: (field: Field) => Code,
  rule: Search['rule'] = 'any',
): Code {
  const { and, atMost, code, div, equal, hold, max, min, mul, routine, sub } = lanes;
  const { bytes, instructions } = FLOATS[lanes.type];
  const inverse = direction.map((part) => hold(div(1, part)));
  const [at, next, hit] = [routine.local('i32'), routine.local('i32'), routine.local()];
  const field: Field = (place) => instructions.loadSplat(address + place * bytes, at.value);
  const inside = i32.add(at.value, i32.constant(size * bytes));
  routine.write(at.set(i32.constant(0)), hit.set(code(0)), control.loop);

  const [low, high] = [RECORD.low, RECORD.high].map((side) =>
    inverse.map((part, i) => hold(mul(sub(field(side + i), start[i]), part))),
  );
  const enters = low!.reduce((latest, part, i) => max(latest, min(part, high![i])), near);
  const leaves = low!.reduce((soonest, part, i) => min(soonest, max(part, high![i])), far);
  const passes = atMost(enters, leaves);
  routine.write(
    next.set(i32x4.extract(0, instructions.toI32x4(mul(field(RECORD.after), size * bytes)))),
    control.if(v128.anyTrue(rule === 'any' ? and(passes, equal(hit.value, 0)) : passes)),
    control.if(i32.equal(next.value, inside)),
  );
  const met = and(meets(field), 1);
  routine.write(
    hit.set((rule === 'any' ? v128.or : v128.xor)(hit.value, met)),
    control.end,
    next.set(inside),
    control.end,
    at.set(next.value),
    allowance.spend(VISIT),
    control.branchIf(i32.and(i32.less(at.value, i32.constant(length * bytes)), allowance.lasts)),
    control.end,
  );
  return hit.value;
}

const dot = ({ add, mul }: VectorMaths, p: Vector, q: Vector): Code =>
  p.map((part, i) => mul(part, q[i])).reduce((sum, part) => add(sum, part));

/** Möller and Trumbore's test. */
function meetsTriangle(lanes: VectorMaths, { start, direction, near, far }: Ray, field: Field): Code {
  const { add, and, atMost, div, hold, mul, sub } = lanes;
  const each = (of: (axis: number) => Code): Vector => [0, 1, 2].map((axis) => hold(of(axis)));
  const cross = (p: Vector, q: Vector): Vector =>
    each((i) => sub(mul(p[(i + 1) % 3]!, q[(i + 2) % 3]), mul(p[(i + 2) % 3]!, q[(i + 1) % 3])));
  const [first, second] = [0, 3].map((side) => each((i) => field(RECORD.sides + side + i)));
  const from = each((i) => sub(start[i]!, field(RECORD.corner + i)));
  const [p, q] = [cross(direction, second!), cross(from, first!)];
  const scale = hold(div(1, dot(lanes, first!, p)));
  const [u, v, along] = [dot(lanes, from, p), dot(lanes, direction, q), dot(lanes, second!, q)].map((part) =>
    hold(mul(part, scale)),
  );
  const within = and(and(atMost(-OVERLAP, u), atMost(-OVERLAP, v)), atMost(add(u!, v), 1 + OVERLAP));
  return and(within, and(atMost(near, along), atMost(along!, far)));
}

/** For a model that hides only itself. `inputs` are a ray's start, its direction, and the distance that it goes freely. */
function behindModel(lanes: VectorMaths, tree: Table, inputs: readonly Code[]): Code {
  const { code, div, hold, image, sqrt } = lanes;
  const way = inputs.slice(3, 6);
  const length = hold(sqrt(dot(lanes, way, way)));
  const direction = way.map((part) => hold(div(part, length)));
  const ray = { start: inputs.slice(0, 3), direction, near: inputs[6]!, far: code(Infinity) };
  const address = image.share(tree, FLOATS[lanes.type].array, tree);
  return traverse(
    lanes,
    { address, length: tree.length, size: RECORD.size },
    ray,
    new Allowance(lanes, MAX_FOR_MODEL),
    (field) => meetsTriangle(lanes, ray, field),
  );
}

const workOf = (step: Step): number =>
  (WIDE.samples / FLOATS[WIDE.type].lanes) *
  (step.kind === 'operation' ? IMPLEMENTATIONS[step.operation].cost : 1);

/** Trees are walked in float32. Formulas are worked out in float64, since a patch's own arithmetic is in them. */
class Caster {
  private readonly allowance: Allowance;

  constructor(private readonly loop: BlockLoop) {
    this.allowance = new Allowance(loop.lanes.f32x4, MAX_FOR_SCENE);
  }

  /** The inputs are wide and held. The result is narrow. */
  cast(obstacles: Obstacles, inputs: readonly Parts[]): Code {
    const { module } = this.loop;
    const lanes = this.loop.lanes.f32x4;
    const narrow = (input: number): Code => lanes.hold(convert(inputs[input]!, WIDE, NARROW)[0]!);
    const [start, direction] = [RAY.start, RAY.direction].map((at) => [at, at + 1, at + 2].map(narrow));
    const ray = { start: start!, direction: direction!, near: narrow(RAY.near), far: narrow(RAY.far) };
    const { tree } = obstacles;
    const { length } = tree;
    if (obstacles.kind === 'search') {
      const address = module.image.share(tree, Float32Array, tree);
      const meets = this.leafTest(obstacles, inputs);
      const { size } = SEARCH_RECORD;
      return traverse(lanes, { address, length, size }, ray, this.allowance, meets, obstacles.rule);
    }
    const address = obstacles.motion
      ? posedTree(module, lanes, tree, obstacles.motion, narrow(RAY.size))
      : module.image.share(tree, Float32Array, tree);
    return traverse(lanes, { address, length, size: RECORD.size }, ray, this.allowance, (field) =>
      meetsTriangle(lanes, ray, field),
    );
  }

  private leafTest({ rows, formulas }: Search, inputs: readonly Parts[]): (field: Field) => Code {
    const { routine, module, lanes } = this.loop;
    const table = module.image.share(rows, Float64Array, rows);
    // A row can choose an input only from memory.
    const chooses = formulas.some((steps) => steps.some(({ kind }) => kind === 'input in cell'));
    const spilled = module.image.reserve(chooses ? 2 * VECTOR * inputs.length : 0);
    if (chooses) routine.write(...inputs.flat().map((part, i) => v128.store(spilled + VECTOR * i, part)));

    return (field) => {
      const [row, met] = [routine.local('i32'), routine.local()];
      const { mul, unequal } = lanes.f32x4;
      const { toI32x4 } = FLOATS.f32x4.instructions;
      const whole = (column: number): Code => i32.fromF64(f64.load(table + CELL * column, row.value));
      const valueOf = (step: Step, earlier: readonly Parts[]): Parts => {
        switch (step.kind) {
          case 'constant':
            return spread(module.image.splat(Float64Array, step.value), WIDE);
          case 'input':
            return inputs[step.index]!;
          case 'cell':
            return spread(routine.hold(f64x2.loadSplat(table + CELL * step.column, row.value)), WIDE);
          case 'input in cell': {
            const offset = i32.shiftLeft(whole(step.column), i32.constant(Math.log2(2 * VECTOR)));
            return [0, VECTOR].map((half) => v128.load(spilled + half, offset));
          }
          default:
            return this.calculate(
              step,
              step.operands.map((operand) => earlier[operand]!),
            );
        }
      };
      routine.write(row.set(i32x4.extract(0, toI32x4(mul(field(SEARCH_RECORD.row), CELL)))));
      formulas.forEach((steps, number) => {
        routine.write(control.if(i32.equal(whole(0), i32.constant(number))));
        const values: Parts[] = [];
        for (const step of steps) values.push(valueOf(step, values).map((part) => routine.hold(part)));
        routine.write(
          met.set(unequal(convert(values.at(-1)!, WIDE, NARROW)[0]!, 0)),
          this.allowance.spend(steps.reduce((sum, step) => sum + workOf(step), 0)),
          control.end,
        );
      });
      return met.value;
    };
  }

  private calculate(step: Extract<Step, { operands: unknown }>, operands: readonly Parts[]): Parts {
    const lanes = this.loop.lanes.f64x2;
    if (step.kind === 'blocked') return convert([this.cast(step.values, operands)], NARROW, WIDE);
    return operands[0]!.map((first, half) => {
      if (step.kind === 'table')
        return kernels.table(
          lanes,
          step.values,
          lanes.hold(kernels.offsets(lanes, step.values.length, first)),
        );
      const isSine = step.operation === 'sin' || step.operation === 'cos';
      const held = isSine ? [lanes.hold(reduce(lanes, first))] : operands.map((parts) => parts[half]!);
      return apply(this.loop.module, lanes, step.operation, held, false);
    });
  }
}

/** 1 where the node's ray is blocked. `read` gives an input, held. */
export function blocked(
  loop: BlockLoop,
  { values, inputs }: SignalOf<'blocked'>,
  format: VectorFormat,
  read: (input: number, as: VectorFormat) => Parts,
): Parts {
  if (values instanceof Float32Array) {
    const ray = inputs.map((_, i) => read(i, format));
    return ray[0]!.map((_, part) =>
      behindModel(
        loop.lanes[format.type],
        values,
        ray.map((each) => each[part]!),
      ),
    );
  }
  // A lone sample is in both lanes of its one vector.
  const wide = inputs
    .map((_, i) => read(i, format === NARROW ? WIDE : format))
    .map((parts) => [parts[0]!, parts.at(-1)!]);
  return convert([new Caster(loop).cast(values, wide)], NARROW, format);
}
