import type { Signal } from '../graph/signal';
import { type Format, LOOP_LOCALS, LOOP_START, loopEnd, NARROW, type Parts } from './format';
import type { Guard } from './guards';
import { Lanes, type LaneType } from './lanes';
import { CELL, HEADER } from './layout';
import type { Module } from './module';
import { at, type Code, type Routine } from './routine';

export const FLAG_FAULT: Code = `(f64.store ${at(HEADER.fault * CELL)} (f64.const 1))`;

/** Below this, a decaying state is 0. It would soon be a denormal in float32, and those are slow. */
const TINY = 1e-30;

/** A routine that runs over one block, while it is being written. */
export class Loop {
  readonly routine: Routine;
  private readonly before: (statement: Code) => void;
  private readonly endOfPass: Code[] = [];
  private readonly after: Code[] = [];
  /** The guards that are open, outermost first, each with the locals that are good only inside it. */
  private readonly open: { guard?: Guard; held: Map<string, Parts> }[] = [{ held: new Map() }];
  private readonly carried = new Map<number, string>();
  private faults: string | undefined;

  constructor(
    readonly module: Module,
    private readonly pace: Format,
  ) {
    this.routine = module.append('render', LOOP_LOCALS);
    this.before = this.routine.gap();
    this.routine.write(LOOP_START);
  }

  lanes(type: LaneType): Lanes {
    return new Lanes(type, this.routine, this.module.image);
  }

  /** Vectors that have been worked out under this key, and are sure to have been in this pass. */
  recall(key: string): Parts | undefined {
    return this.open.findLast(({ held }) => held.has(key))?.held.get(key);
  }

  /** Works vectors out, unless they can be recalled. */
  once(key: string, make: () => Parts): Parts {
    let parts = this.recall(key);
    if (!parts) {
      parts = make().map((part) => this.routine.hold(part));
      this.open.at(-1)!.held.set(key, parts);
    }
    return parts;
  }

  /** Closes and opens guards until these are the ones in force. */
  enter(guards: readonly Guard[], read: (node: Signal, format: Format) => Parts): void {
    while (this.open.slice(1).some(({ guard }, i) => guard !== guards[i])) {
      this.open.pop();
      this.routine.write('))');
    }
    const { equal, unequal } = this.lanes(NARROW.type);
    for (const guard of guards.slice(this.open.length - 1)) {
      const taken = (guard.side ? unequal : equal)(read(guard.condition, NARROW)[0]!, 0);
      this.routine.write(`(if (v128.any_true ${taken}) (then`);
      this.open.push({ guard, held: new Map() });
    }
  }

  /** A local that carries the number at `address` through the block, and leaves `saved(value)` there. */
  carry(address: number, saved = (value: Code): Code => value): { value: Code; set: (next: Code) => Code } {
    const local = this.carried.get(address) ?? this.routine.local();
    const value = `(local.get ${local})`;
    if (!this.carried.has(address)) {
      this.carried.set(address, local);
      this.before(`(local.set ${local} (v128.load64_splat ${at(address)}))`);
      this.after.push(`(f64.store ${at(address)} (f64x2.extract_lane 0 ${saved(value)}))`);
    }
    return { value, set: (next) => `(local.set ${local} ${next})` };
  }

  /** A statement that waits until every node has had its turn. */
  defer(statement: Code): void {
    this.endOfPass.push(statement);
  }

  /** A held vector of float64, made fit to be kept as state. A NaN or an infinity becomes 0, and is flagged. */
  tame(x: Code): Code {
    const { abs, and, isFinite, less, or, sub } = this.lanes('f64x2');
    if (!this.faults) {
      this.faults = this.routine.local();
      this.after.push(`(if (v128.any_true (local.get ${this.faults})) (then ${FLAG_FAULT}))`);
    }
    this.routine.write(`(local.set ${this.faults} ${or(`(local.get ${this.faults})`, sub(x, x))})`);
    return this.routine.hold(and(x, and(isFinite(x), less(TINY, abs(x)))));
  }

  /** No guard may be open. */
  close(): void {
    for (const statement of [...this.endOfPass, loopEnd(this.pace), ...this.after])
      this.routine.write(statement);
  }
}
