// One sample of an outline: whether to trace it anew, and where the beam is on the strokes of the last trace.
import { type Code, f32x4, f64x2, i32, v128 } from '../instructions';
import { RATE } from '../phases';
import { EDGE, type Inputs, number, setNumber, STATE, STOP, STROKE, type SurfaceMemory } from './memory';
import { holds, int, plus, type Writer } from './writer';

/** A trace is renewed after this many cycles even if none begins, as under `trace`, and after this many seconds of a slow one. */
const [OLDEST_CYCLES, OLDEST_SECONDS] = [1.25, 0.25];
/** As in `library/kernels/travel.ts`: the most of a cycle that goes to travels, and the share of one that a stroke's ramp takes. */
const [MOST_TRAVEL, RAMP] = [0.5, 0.5];
const TINY = 1e-20;

export interface Drawn {
  readonly place: Code;
  /** The step off the surface from which to test whether the place is hidden. */
  readonly lift: Code;
  readonly lit: Code;
}

export class Draw {
  private readonly position: Code;

  /** `now` is the sample's number, as float64. */
  constructor(
    private readonly writer: Writer,
    private readonly memory: SurfaceMemory,
    private readonly state: Code,
    private readonly inputs: Inputs,
    private readonly now: Code,
  ) {
    this.position = writer.clamp(inputs.number('position'), 0, 1);
  }

  /** `trace` is a statement that renews the strokes. */
  write(trace: Code): Drawn {
    const { vector, when, write } = this.writer;
    const { code, unequal } = this.writer.maths;
    const { state } = this;
    const [place, lift, lit] = [vector(v128.load(STATE.place, state)), vector(0), vector(0)];
    when(holds(unequal(this.inputs.number('drawn'), 0)), () => {
      this.renew(trace);
      when(i32.less(plus(state, STATE.strokes), i32.load(STATE.end, state)), () => {
        const found = this.locate();
        const isSame = i32.equal(found.stroke, i32.load(STATE.stroke, state));
        when(i32.and(isSame, i32.less(int(0), found.stroke)), () => write(lit.set(code(1))));
        write(
          place.set(found.place),
          lift.set(this.keptClear(found)),
          i32.store(STATE.stroke, found.stroke, state),
        );
      });
      write(
        v128.store(STATE.place, place.value, state),
        v128.store(STATE.drew, this.now, state),
        setNumber(STATE.position, this.position, state),
      );
    });
    return { place: place.value, lift: lift.value, lit: lit.value };
  }

  private since(field: number): Code {
    const { abs } = this.writer.maths;
    return this.writer.lane(0, abs(f32x4.fromF64x2(f64x2.sub(this.now, v128.load(field, this.state)))));
  }

  /** Traces as a cycle begins, or as the beam comes back from another shape. */
  private renew(trace: Code): void {
    const { integer, lane, when, write } = this.writer;
    const { abs, atMost, less, min, mul, sub, unequal } = this.writer.maths;
    const { state } = this;
    const age = this.since(STATE.traced);
    const oldest = min(
      mul(this.inputs.number('samples'), OLDEST_CYCLES),
      mul(lane(0, f32x4.fromF64x2(RATE)), OLDEST_SECONDS),
    );
    const reasons = [
      less(0.5, abs(sub(this.position, number(STATE.position, state)))),
      unequal(this.since(STATE.drew), 1),
      less(oldest, age),
    ];
    const isDue = holds(reasons.reduce((any, each) => v128.or(any, each)));
    const isLoneLoop = i32.and(
      i32.equal(i32.load(STATE.end, state), plus(state, STATE.strokes + STROKE.size)),
      i32.load(STATE.strokes + STROKE.closed, state),
    );
    when(i32.add(isDue, i32.isZero(i32.load(STATE.end, state))), () => {
      const wasLoneLoop = integer(isLoneLoop).value;
      when(holds(atMost(number(STATE.rest, state), age)), () =>
        write(
          trace,
          v128.store(STATE.traced, this.now, state),
          v128.store(STATE.tracedAt, v128.load(STATE.place, state), state),
        ),
      );
      when(i32.isZero(i32.and(wasLoneLoop, isLoneLoop)), () => write(i32.store(STATE.stroke, int(0), state)));
    });
  }

  /**
   * With `beam`, a travel leads to each stroke. The first starts from wherever the last trace left the beam, so a new
   * outline is no jump. In a slot, the slot's own travel does that. `stroke` is 0 during a travel.
   *
   *     | travel | ramp |  at speed  | ramp | travel | …
   */
  private locate(): { place: Code; lift: Code; stroke: Code } {
    const { clamp, integer, lerp, search, vector, when, write } = this.writer;
    const { add, atMost, div, hold, less, max, min, mul, polynomial, sub } = this.writer.maths;
    const { state, inputs } = this;
    const count = hold(number(STATE.count, state));
    const share = clamp(inputs.number('travel'), 0, div(MOST_TRAVEL / (1 + RAMP), count));
    const skipped = hold(sub(1, inputs.number('closes')));
    const span = hold(
      div(number(STATE.length, state), sub(1, mul(share, sub(mul(count, 1 + RAMP), skipped)))),
    );
    const travel = hold(mul(share, span));
    const ramp = hold(mul(travel, RAMP));
    const gone = hold(add(mul(this.position, span), mul(skipped, travel)));

    const startOf = (stroke: Code): Code =>
      add(number(STROKE.before, stroke), mul(number(STROKE.index, stroke), add(travel, ramp)));
    const first = plus(state, STATE.strokes);
    const stroke = integer(
      search(first, i32.load(STATE.end, state), STROKE.size, (at) => holds(atMost(startOf(at), gone))),
    );
    const past = hold(sub(sub(gone, startOf(stroke.value)), travel));

    const length = hold(number(STROKE.length, stroke.value));
    const lost = (time: Code): Code => {
      const part = clamp(time, 0, ramp);
      return div(mul(part, part), max(add(ramp, ramp), TINY));
    };
    const along = add(sub(past, mul(ramp, 0.5)), sub(lost(sub(ramp, past)), lost(sub(past, length))));
    const found = this.onStroke(stroke.value, clamp(along, 0, length));

    const place = vector(found.place);
    when(holds(less(past, min(0, mul(travel, -1e-4)))), () => {
      const from = vector(v128.load(STATE.tracedAt, state));
      when(i32.less(first, stroke.value), () => {
        const last = plus(stroke.value, -STROKE.size);
        write(from.set(this.onStroke(last, number(STROKE.length, last)).place));
      });
      const eased = polynomial(clamp(add(div(past, travel), 1), 0, 1), [0, 0, 0, 10, -15, 6]);
      write(place.set(lerp(from.value, found.place, eased)), stroke.set(int(0)));
    });
    return { place: place.value, lift: found.lift, stroke: stroke.value };
  }

  private onStroke(stroke: Code, along: Code): { place: Code; lift: Code } {
    const { clamp, lerp, search } = this.writer;
    const { add, and, atMost, div, hold, less, sub } = this.writer.maths;
    const [length, entered] = [number(STROKE.length, stroke), hold(add(along, number(STROKE.entry, stroke)))];
    const gone = hold(sub(entered, and(less(length, entered), length)));
    const [first, last] = [i32.load(STROKE.first, stroke), plus(i32.load(STROKE.end, stroke), -STOP.size)];
    const stop = search(first, last, STOP.size, (at) => holds(atMost(number(STOP.gone, at), gone)));
    const [from, to] = [0, STOP.size].map((next) => hold(number(next + STOP.gone, stop)));
    const share = clamp(div(sub(gone, from), sub(to!, from)), 0, 1);
    const next = plus(stop, STOP.size);
    return {
      place: lerp(this.placeOf(stop), this.placeOf(next), share),
      lift: lerp(hold(v128.load(STOP.lift, stop)), v128.load(STOP.lift, next), share),
    };
  }

  /** On a surface that follows its inputs, a stop moves with it at every sample. */
  private placeOf(stop: Code): Code {
    const { integer, lerp, maths } = this.writer;
    const { edges } = this.memory;
    if (edges === 0) return maths.hold(v128.load(STOP.place, stop));
    const [from, to] = [EDGE.from, EDGE.to].map((end) =>
      this.inputs.placeOf(integer(i32.load(edges + end, stop)).value),
    );
    return lerp(from!, to!, number(edges + EDGE.share, stop));
  }

  /** As the view turns by θ after a trace, a ball of radius 1 rises θ² / 2 above its old outline. The lift grows by as much. */
  private keptClear({ place, lift }: Omit<Drawn, 'lit'>): Code {
    const { clamp, cross, dot, length, toward } = this.writer;
    const { add, div, hold, max, mul } = this.writer.maths;
    const [then, now] = [hold(v128.load(STATE.eye, this.state)), this.inputs.eye()].map((eye) =>
      toward(eye, place),
    );
    const turn = cross(then!, now!);
    const sineSquared = clamp(div(dot(turn, turn), mul(dot(then!, then!), dot(now!, now!))), 0, 1);
    return add(lift, mul(div(lift, max(length(lift), TINY)), mul(sineSquared, 0.5)));
  }
}
