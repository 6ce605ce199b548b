// Collects the strokes of one trace, in an order and with starts that change smoothly as the view does.
import { type Code, copy, i32, v128 } from '../instructions';
import type { Local } from '../routine';
import {
  EDGE,
  type Inputs,
  MAX_STROKES,
  number,
  setNumber,
  STATE,
  STOP,
  STROKE,
  type SurfaceMemory,
} from './memory';
import { holds, int, plus, type Writer } from './writer';

/** In the units of a fitted model. A shorter contour is a speck where the surface is nearly edge on. */
const SHORTEST = 0.02;
/** Nearer to the eye than this, a line takes no more time than it would here. */
const NEAREST = 0.1;
/** A contour's rank is its length, plus its middle's distance this way. No two halves of a symmetrical model tie. */
const SKEW = [0.53, 0.31, 0.19, 0];

export class Strokes {
  readonly eye: Code;
  private readonly right: Code;
  private readonly strokes: Code;
  private readonly strokesEnd: Local;
  /** The stroke that is being added to. */
  private readonly first: Local;
  private readonly end: Local;
  private readonly gone: Local;
  /** The sum of its places, each times the length that it stands for. */
  private readonly moment: Local;

  constructor(
    private readonly writer: Writer,
    private readonly state: Code,
    inputs: Inputs,
    private readonly memory: SurfaceMemory,
  ) {
    const { integer, vector } = writer;
    this.eye = inputs.eye();
    this.right = inputs.direction('right');
    this.strokes = plus(state, STATE.strokes);
    this.strokesEnd = integer(this.strokes);
    [this.first, this.end] = [integer(plus(state, STATE.stops)), integer(plus(state, STATE.stops))];
    [this.gone, this.moment] = [vector(0), vector(0)];
  }

  /** The vectors are held. It lies a `share` of the way between two vertices. */
  addStop(place: Code, lift: Code, [from, to]: readonly Code[], share: Code): void {
    const { cross, dot, length, lerp, when, withLast, write } = this.writer;
    const { add, code, div, hold, max, mul, sub } = this.writer.maths;
    const { end, gone, moment } = this;
    when(this.hasRoom, () => {
      when(i32.less(this.first.value, end.value), () => {
        const last = hold(v128.load(STOP.place, plus(end.value, -STOP.size)));
        const middle = lerp(last, place, code(0.5));
        const sight = this.writer.toward(this.eye, middle);
        const step = hold(
          div(length(cross(hold(sub(place, last)), sight)), max(dot(sight, sight), NEAREST ** 2)),
        );
        write(gone.set(add(gone.value, step)), moment.set(add(moment.value, mul(middle, step))));
      });
      const { edges } = this.memory;
      if (edges > 0) {
        write(
          i32.store(edges + EDGE.from, from!, end.value),
          i32.store(edges + EDGE.to, to!, end.value),
          setNumber(edges + EDGE.share, share, end.value),
        );
      }
      write(
        v128.store(STOP.place, withLast(place, gone.value), end.value),
        v128.store(STOP.lift, lift, end.value),
        end.set(plus(end.value, STOP.size)),
      );
    });
  }

  /** Folds come first, as they were planned. */
  endFold(): void {
    const { code } = this.writer.maths;
    this.endStroke(code(-1), () => ({ rank: code(-Infinity), closed: int(0), entry: code(0) }));
  }

  endContour(isLoop: Code): void {
    const { dot, integer, vector, when, write } = this.writer;
    const { add, code, div, hold, image } = this.writer.maths;
    const { gone, moment } = this;
    this.endStroke(code(SHORTEST), () => {
      const closed = integer(i32.and(isLoop, this.hasRoom)).value;
      const entry = vector(0);
      when(closed, () => write(entry.set(this.rightmost())));
      const skew = v128.load(image.share('skew', Float32Array, SKEW));
      return {
        rank: hold(add(gone.value, div(dot(moment.value, skew), gone.value))),
        closed,
        entry: entry.value,
      };
    });
  }

  /** Lays the strokes end to end. */
  finish(): void {
    const { each, vector, write } = this.writer;
    const { add } = this.writer.maths;
    const [length, count] = [vector(0), vector(0)];
    each(this.strokes, this.strokesEnd.value, STROKE.size, (stroke) =>
      write(
        setNumber(STROKE.before, length.value, stroke),
        setNumber(STROKE.index, count.value, stroke),
        length.set(add(length.value, number(STROKE.length, stroke))),
        count.set(add(count.value, 1)),
      ),
    );
    write(
      v128.store(STATE.eye, this.eye, this.state),
      i32.store(STATE.end, this.strokesEnd.value, this.state),
      setNumber(STATE.count, count.value, this.state),
      setNumber(STATE.length, length.value, this.state),
    );
  }

  private get hasRoom(): Code {
    return i32.less(this.end.value, plus(this.state, this.memory.stopsEnd));
  }

  private endStroke(shortest: Code, describe: () => Record<'rank' | 'closed' | 'entry', Code>): void {
    const { integer, when, whilst, write } = this.writer;
    const { code, less } = this.writer.maths;
    const { first, end, gone, strokes, strokesEnd } = this;
    const fits = i32.less(strokesEnd.value, plus(strokes, MAX_STROKES * STROKE.size));
    const hasLine = i32.less(plus(first.value, STOP.size), end.value);
    when(i32.and(i32.and(fits, hasLine), holds(less(shortest, gone.value))), () => {
      const { rank, closed, entry } = describe();
      const at = integer(strokesEnd.value);
      const earlier = plus(at.value, -STROKE.size);
      whilst(i32.and(i32.less(strokes, at.value), holds(less(rank, number(STROKE.rank, earlier)))), () =>
        write(at.set(earlier)),
      );
      write(
        copy(plus(at.value, STROKE.size), at.value, i32.sub(strokesEnd.value, at.value)),
        i32.store(STROKE.first, first.value, at.value),
        i32.store(STROKE.end, end.value, at.value),
        i32.store(STROKE.closed, closed, at.value),
        setNumber(STROKE.length, gone.value, at.value),
        setNumber(STROKE.entry, entry, at.value),
        setNumber(STROKE.rank, rank, at.value),
        strokesEnd.set(plus(strokesEnd.value, STROKE.size)),
        first.set(end.value),
      );
    });
    write(end.set(first.value), gone.set(code(0)), this.moment.set(code(0)));
  }

  /**
   * How far round a loop the first harmonic of its X has its peak. The rightmost point itself would leap from one bump to
   * another, and this moves smoothly. It also holds the phase of the sound.
   */
  private rightmost(): Code {
    const { bearing, dot, each, vector, wave, write } = this.writer;
    const { add, div, hold, mul, sub } = this.writer.maths;
    const [x, y] = [vector(0), vector(0)];
    each(this.first.value, plus(this.end.value, -STOP.size), STOP.size, (stop) => {
      const rise = dot(sub(v128.load(STOP.size + STOP.place, stop), v128.load(STOP.place, stop)), this.right);
      const twice = add(number(STOP.gone, stop), number(STOP.size + STOP.gone, stop));
      const turns = hold(div(mul(twice, 0.5), this.gone.value));
      const [sin, cos] = [wave('sin', turns), wave('cos', turns)];
      write(x.set(sub(x.value, mul(rise, sin))), y.set(add(y.value, mul(rise, cos))));
    });
    return mul(bearing(x.value, y.value), this.gone.value);
  }
}
