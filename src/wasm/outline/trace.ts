// Finds a surface's outline for one view. The normal's part toward the eye is worked out at each vertex and taken to be linear
// across each triangle. Its zeros are then smooth curves that never branch (Hertzmann and Zorin's method).
import { VERTEX } from '../../graph/outline';
import { stored } from '../frames';
import { type Code, f32x4, i32, v128 } from '../instructions';
import type { Local } from '../routine';
import { FACE, type Inputs, LEVEL, number, POSED, setNumber, STATE, type SurfaceMemory } from './memory';
import { Strokes } from './strokes';
import { FLOAT, holds, int, plus, type Writer } from './writer';

/** A flat face that is exactly edge on counts as facing away, so that rounding draws nothing across it. */
const EDGE_ON = 1e-5;
/** A trace is followed by a rest of this share of the samples that its level is for, which bounds the cost at any pitch. */
const REST = 0.5;
const TINY = 1e-30;
const CORNERS = [0, 1, 2];

export class Trace {
  private readonly strokes: Strokes;
  private readonly level: Local;
  private readonly frame: Code;

  constructor(
    private readonly writer: Writer,
    private readonly memory: SurfaceMemory,
    private readonly state: Code,
    private readonly inputs: Inputs,
  ) {
    this.strokes = new Strokes(writer, state, inputs, memory);
    this.level = writer.integer(int(memory.levels));
    this.frame = inputs.number('frame');
  }

  write(): void {
    const { when, write } = this.writer;
    const { equal } = this.writer.maths;
    const { status, surface } = this.memory;
    this.chooseLevel();
    const isPosed = i32.and(
      i32.equal(i32.load(status.level), this.level.value),
      holds(equal(f32x4.loadSplat(status.frame), this.frame)),
    );
    when(surface.source === 'inputs' ? int(1) : i32.isZero(isPosed), () => {
      this.pose();
      write(i32.store(status.level, this.level.value), setNumber(status.frame, this.frame, int(0)));
    });
    this.addFolds();
    this.addContours();
    this.strokes.finish();
  }

  private chooseLevel(): void {
    const { whilst, write } = this.writer;
    const { div, less, mul } = this.writer.maths;
    const { inputs, level } = this;
    const needed = f32x4.fromI32x4(number(LEVEL.samples, level.value));
    // Finer detail than the output's rate can carry would be filtered away again.
    const isTooFine = holds(less(div(inputs.number('samples'), inputs.number('oversample')), needed));
    whilst(i32.and(i32.less(level.value, int(this.memory.lastLevel)), isTooFine), () =>
      write(level.set(plus(level.value, LEVEL.size))),
    );
    write(setNumber(STATE.rest, mul(needed, REST), this.state));
  }

  private eachIn(run: 'vertices' | 'triangles' | 'folds', pass: (record: Code) => void): void {
    const [first, end] = [0, FLOAT].map((side) => i32.load(LEVEL[run] + side, this.level.value));
    this.writer.each(first!, end!, run === 'triangles' ? FACE.size : VERTEX.size * FLOAT, pass);
  }

  /** Each vertex's record, and its place in `posed`. The two are of one size. */
  private eachVertex(pass: (vertex: Code, at: Code) => void): void {
    const { integer } = this.writer;
    const first = integer(i32.load(LEVEL.vertices, this.level.value)).value;
    this.eachIn('vertices', (vertex) => pass(vertex, integer(i32.sub(vertex, first)).value));
  }

  /** With its lift in the last lane. */
  private placeOf(vertex: Code): Code {
    const { lerp, maths, module, withLast } = this.writer;
    const { add, floor, hold, mul, sub } = maths;
    const { source } = this.memory.surface;
    const weights = hold(v128.load(VERTEX.weight * FLOAT, vertex));
    if (source === 'fixed') return weights;
    if (source === 'inputs') return hold(withLast(this.inputs.placeOf(vertex), weights));
    const indexes = hold(v128.load(VERTEX.index * FLOAT, vertex));
    const earlier = hold(floor(this.frame));
    const [from, to] = [earlier, add(earlier, 1)].map((frame) =>
      stored(module, maths, source, frame, indexes),
    );
    return hold(withLast(mul(weights, lerp(from!, to!, sub(this.frame, earlier))), weights));
  }

  private posed(field: 'place' | 'normal', at: Code): Code {
    return this.writer.maths.hold(v128.load(this.memory.posed + POSED[field], at));
  }

  private cornersOf(face: Code): Code[] {
    return CORNERS.map((i) => this.writer.integer(i32.load(FACE.corners + i * FLOAT, face)).value);
  }

  private pose(): void {
    const { posed, surface } = this.memory;
    const isFixed = surface.source === 'fixed';
    this.eachVertex((vertex, at) => {
      const normal = isFixed ? v128.load(VERTEX.normal * FLOAT, vertex) : this.writer.maths.code(0);
      this.writer.write(
        v128.store(posed + POSED.place, this.placeOf(vertex), at),
        v128.store(posed + POSED.normal, normal, at),
      );
    });
    if (!isFixed) this.findNormals();
  }

  /** With the weights that a fixed surface's have: see `library/outlines/skin.ts`. */
  private findNormals(): void {
    const { cross, dot, length, write } = this.writer;
    const { add, div, hold, max, mul, sub } = this.writer.maths;
    const { posed } = this.memory;
    this.eachIn('triangles', (face) => {
      const corners = this.cornersOf(face);
      const places = corners.map((at) => this.posed('place', at));
      const sides = CORNERS.map((i) => hold(sub(places[(i + 1) % 3]!, places[i])));
      const squares = sides.map((side) => dot(side, side));
      const normal = cross(sides[0]!, sides[1]!);
      const areaSquared = dot(normal, normal);
      for (const [i, at] of corners.entries()) {
        const sineSquared = div(areaSquared, max(mul(squares[i]!, squares[(i + 2) % 3]), TINY));
        write(v128.store(posed + POSED.normal, add(this.posed('normal', at), mul(normal, sineSquared)), at));
      }
    });
    this.eachVertex((vertex, at) => {
      const sum = this.posed('normal', at);
      const scale = div(number(VERTEX.flag * FLOAT, vertex), max(length(sum), TINY));
      write(v128.store(posed + POSED.normal, mul(sum, scale), at));
    });
  }

  private addFolds(): void {
    const { hold, equal } = this.writer.maths;
    this.eachIn('folds', (vertex) => {
      this.strokes.addStop(this.placeOf(vertex), hold(0), [vertex, vertex], hold(0));
      this.writer.when(holds(equal(number(VERTEX.flag * FLOAT, vertex), 0)), () => this.strokes.endFold());
    });
  }

  private addContours(): void {
    const { dot, integer, when, write } = this.writer;
    const { sub } = this.writer.maths;
    const { posed, status } = this.memory;
    this.eachVertex((_, at) => {
      const facing = dot(
        this.posed('normal', at),
        this.writer.toward(this.strokes.eye, this.posed('place', at)),
      );
      write(setNumber(posed + POSED.facing, sub(facing, EDGE_ON), at));
    });
    const visit = integer(plus(i32.load(status.traces), 1)).value;
    write(i32.store(status.traces, visit));
    this.eachIn('triangles', (face) => {
      const away = this.awayAt(face).reduce((sum, each) => i32.add(sum, each));
      // One corner or two face away.
      when(i32.less(plus(away, -1), int(2)), () =>
        when(i32.isZero(i32.equal(i32.load(FACE.visited, face), visit)), () => this.follow(face, visit)),
      );
    });
  }

  /** For each corner, 1 if it faces away: the sign bit. */
  private awayAt(face: Code): Code[] {
    return this.cornersOf(face).map((at) =>
      i32.shiftRight(i32.load(this.memory.posed + POSED.facing, at), int(31)),
    );
  }

  /** The side by which the contour enters or leaves a face, as an offset among its corners or its neighbours. */
  private sideOf(face: Code, way: 'in' | 'out'): Code {
    const away = this.awayAt(face);
    const crosses = (side: number): Code =>
      way === 'in' ? i32.less(away[side + 1]!, away[side]) : i32.less(away[side]!, away[side + 1]);
    return this.writer.integer(
      i32.select(int(0), i32.select(int(FLOAT), int(2 * FLOAT), crosses(1)), crosses(0)),
    ).value;
  }

  /** Adds the whole of the contour that goes through a face: back to a rim if it meets one, and forward from there. */
  private follow(met: Code, visit: Code): void {
    const { integer, whilst, write } = this.writer;
    const across = (face: Code, side: Code): Code => i32.load(FACE.neighbours, i32.add(face, side));
    const goesOn = (next: Code, start: Code): Code =>
      i32.isZero(i32.add(i32.isZero(next), i32.equal(next, start)));

    const start = integer(met);
    const before = integer(across(met, this.sideOf(met, 'in')));
    whilst(goesOn(before.value, met), () => {
      write(start.set(before.value));
      write(before.set(across(start.value, this.sideOf(start.value, 'in'))));
    });

    const [face, more] = [integer(start.value), integer(int(1))];
    this.addCrossing(start.value, this.sideOf(start.value, 'in'));
    whilst(more.value, () => {
      const side = this.sideOf(face.value, 'out');
      this.addCrossing(face.value, side);
      write(
        i32.store(FACE.visited, visit, face.value),
        face.set(across(face.value, side)),
        more.set(goesOn(face.value, start.value)),
      );
    });
    this.strokes.endContour(i32.equal(face.value, start.value));
  }

  private addCrossing(face: Code, side: Code): void {
    const { integer, lane, lerp } = this.writer;
    const { div, hold, mul, sub } = this.writer.maths;
    const following = i32.select(plus(side, FLOAT), int(0), i32.less(side, int(2 * FLOAT)));
    const ends = [side, following].map(
      (corner) => integer(i32.load(FACE.corners, i32.add(face, corner))).value,
    );
    const [from, to] = ends.map((at) => hold(number(this.memory.posed + POSED.facing, at)));
    const share = hold(div(from!, sub(from!, to)));
    const [place, normal] = (['place', 'normal'] as const).map((field) =>
      lerp(this.posed(field, ends[0]!), this.posed(field, ends[1]!), share),
    );
    const vertices = ends.map((at) => i32.add(i32.load(LEVEL.vertices, this.level.value), at));
    this.strokes.addStop(place!, hold(mul(normal!, lane(VERTEX.lift, place!))), vertices, share);
  }
}
