import type { Signal } from '../graph/signal';
import { type BlockPosition, NARROW, type Parts, type VectorFormat } from './format';
import type { Guard } from './guards';
import { type Code, control, f64, f64x2, i32, i32x4, v128 } from './instructions';
import { type LaneType, VectorMaths } from './lanes';
import { BLOCK, CELL, HEADER, MAX_STATE } from './layout';
import type { Module } from './module';
import type { Local, Routine } from './routine';

export const FLAG_FAULT: Code = f64.store(HEADER.fault * CELL, f64.fromI32(i32.constant(1)));

/** Below this, a decaying state is 0. It would soon be a denormal in float32, and those are slow. */
const TINY = 1e-30;

const [TINY_BITS, MAX_BITS] = new Int32Array(Float32Array.of(TINY, MAX_STATE).buffer) as unknown as [
  number,
  number,
];
const HEADROOM = 2 ** 31 - MAX_BITS;

type Key = string | number;

/** A routine that runs over one block, while it is being written. */
export class BlockLoop {
  readonly routine: Routine;
  readonly lanes: Readonly<Record<LaneType, VectorMaths>>;
  readonly place: BlockPosition;
  /** Adds a statement that runs once, ahead of the block. */
  readonly before: (statement: Code) => void;
  private readonly loops: { last: Local; next: Code }[] = [];
  private readonly next: Code;
  private readonly after: Code[] = [];
  /** The guards that are open, outermost first, each with the keys of what was worked out inside it. */
  private readonly open: { guard: Guard; keys: Key[] }[] = [];
  private readonly held = new Map<Key, Parts>();
  private readonly carried = new Map<number, Local>();
  /** Those of all that a pass has sanitised. */
  private readonly sizes: Code[] = [];

  constructor(
    readonly module: Module,
    { samples }: VectorFormat,
  ) {
    const routine = (this.routine = module.append(module.render));
    this.lanes = {
      f32x4: new VectorMaths('f32x4', routine, module.image),
      f64x2: new VectorMaths('f64x2', routine, module.image),
    };
    const [narrow, wide] = [routine.local('i32'), routine.local('i32')];
    const advance = ({ value, set }: Local, bytes: number): Code =>
      set(i32.add(value, i32.constant(samples * bytes)));
    this.place = { f32x4: narrow.value, f64x2: wide.value };
    this.next =
      advance(narrow, 4) +
      advance(wide, 8) +
      control.branchIf(i32.less(narrow.value, i32.constant(BLOCK * 4)));
    this.before = routine.gap();
    routine.write(control.loop);
  }

  /** Vectors that have been worked out under this key, and are sure to have been in this pass. */
  recall(key: Key): Parts | undefined {
    return this.held.get(key);
  }

  /** Works vectors out, unless they can be recalled. */
  once(key: Key, make: () => Parts): Parts {
    let parts = this.held.get(key);
    if (!parts) {
      this.held.set(key, (parts = make().map((part) => this.routine.hold(part))));
      this.open.at(-1)?.keys.push(key);
    }
    return parts;
  }

  /** Closes and opens guards until these are the ones in force. */
  enter(guards: readonly Guard[], read: (node: Signal, format: VectorFormat) => Parts): void {
    const { open } = this;
    while (open.length > 0 && open.at(-1)!.guard !== guards[open.length - 1]) {
      for (const key of open.pop()!.keys) this.held.delete(key);
      this.routine.write(control.end);
    }
    const { equal, unequal } = this.lanes.f32x4;
    for (let guard = guards[open.length]; guard; guard = guards[open.length]) {
      const taken = (guard.side ? unequal : equal)(read(guard.condition, NARROW)[0]!, 0);
      this.routine.write(control.if(v128.anyTrue(taken)));
      open.push({ guard, keys: [] });
    }
  }

  /** A local that carries the number at `address` through the block, and leaves `saved(value)` there. Its second lane may carry a `twin`. */
  carry(address: number, saved = (value: Code): Code => value, twin = address): Local {
    let local = this.carried.get(address);
    if (!local) {
      this.carried.set(address, (local = this.routine.local()));
      this.before(local.set(f64x2.loadSplat(address)));
      const kept = saved(local.value);
      this.after.push(f64x2.storeLane(0, address, kept));
      if (twin !== address) {
        this.before(local.set(f64x2.loadLane(1, twin, local.value)));
        this.after.push(f64x2.storeLane(1, twin, kept));
      }
    }
    return local;
  }

  /**
   * Has held vectors worked out by this point. V8 keeps loads where they are but puts arithmetic off until its result
   * is stored, so in a long sum it would load every term first, and run out of registers.
   */
  anchor(parts: Parts): void {
    const address = this.module.image.share('anchor', Float64Array, [0, 0]);
    this.routine.write(...parts.map((part) => v128.store(address, part)));
  }

  /** The last sample of a loop of feedback. What has decayed to nearly nothing, or blown up, is let go at the end of a block. */
  feedback(address: number, twin?: number): Code {
    const { abs, and, less } = this.lanes.f64x2;
    return this.carry(address, (value) => and(this.within(MAX_STATE, value), less(TINY, abs(value))), twin)
      .value;
  }

  /** For `carry` to save: a held vector, or 0 if it has passed the limit, which is flagged once the block is done. */
  within(limit: number, value: Code): Code {
    const { abs, less } = this.lanes.f64x2;
    this.after.push(control.if(v128.anyTrue(less(limit, abs(value)))), FLAG_FAULT, control.end);
    return v128.andNot(value, less(limit, abs(value)));
  }

  /** Gives that loop its next sample, once every node has had its turn. */
  feedBack(address: number, next: Code): void {
    const copy = this.routine.local();
    this.routine.write(copy.set(next));
    this.loops.push({ last: this.carry(address), next: copy.value });
  }

  /** Held float32s, made fit to be kept in a delay line. A NaN or a huge number becomes 0, and is flagged. */
  sanitise(x: Code): Code {
    const { abs, and, hold, image } = this.lanes.f32x4;
    const splat = (word: number): Code => this.routine.invariant(image.splat(Int32Array, word));
    // As integers, sizes keep their order and NaNs come above them. Those that are too large overflow, so one test does for both ends.
    const size = hold(abs(x));
    this.sizes.push(size);
    return hold(and(x, i32x4.greater(i32x4.add(size, splat(HEADROOM)), splat(TINY_BITS + HEADROOM))));
  }

  /** Adds statements that run once, when the block is done. */
  afterwards(...statements: Code[]): void {
    this.after.push(...statements);
  }

  /** No guard may be open. */
  close(): void {
    this.routine.write(...this.loops.map(({ last, next }) => last.set(next)));
    this.zeroNonFinite(this.loops.map(({ last }) => last));
    if (this.sizes.length > 0) {
      const largest = this.sizes.reduce((most, size) => i32x4.max(most, size));
      const limit = this.routine.invariant(this.module.image.splat(Int32Array, MAX_BITS - 1));
      this.routine.write(control.if(v128.anyTrue(i32x4.greater(largest, limit))), FLAG_FAULT, control.end);
    }
    this.routine.write(this.next, control.end, this.after.join(''));
  }

  /** Float64 vectors, held, with each NaN or infinity made 0 and flagged. */
  finite(vectors: Parts): Parts {
    const locals = vectors.map((vector) => {
      const local = this.routine.local();
      this.routine.write(local.set(vector));
      return local;
    });
    this.zeroNonFinite(locals);
    return locals.map(({ value }) => value);
  }

  /** A NaN is rare, so it is met by a branch, which what follows does not wait for as it would for `sanitise`. */
  private zeroNonFinite(locals: readonly Local[]): void {
    const { and, code, hold, isFinite, mul, unequal } = this.lanes.f64x2;
    if (locals.length === 0) return;
    // It stays 0 unless it meets one. Products are used since a loop's sums keep the adders busy.
    const product = hold(locals.reduce((zero, { value }) => mul(zero, value), code(0)));
    this.routine.write(
      control.if(v128.anyTrue(unequal(product, product))),
      FLAG_FAULT,
      ...locals.map(({ set, value }) => set(and(value, isFinite(value)))),
      control.end,
    );
  }
}
