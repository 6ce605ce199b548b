// Delay lines: rings of float32s, read between their entries in a straight line.
import { SAMPLE_RATES, type Signal, valueOf } from '../graph/signal';
import type { Parts } from './format';
import { type Code, control, f32, f32x4, f64, f64x2, i32, v128 } from './instructions';
import { VectorMaths } from './lanes';
import { LINE } from './layout';
import type { BlockLoop } from './loop';
import { RATE } from './phases';

const { constant } = i32;

/** Whether a delay is so long, at any rate, that none of four samples running depends on another. */
export const isLongDelay = (node: Signal): boolean =>
  node.kind === 'delay' && (valueOf(node.inputs[1]!) ?? 0) * SAMPLE_RATES[0] >= 4;

const fieldOf = (line: number, name: keyof typeof LINE): Code => i32.load(line + LINE[name] * 4);

const addressOf = (line: number, index: Code): Code =>
  i32.add(fieldOf(line, 'address'), i32.shiftLeft(index, constant(2)));

/** The address of an entry whose index may have gone round once. */
const entryOf = (line: number, index: Code): Code => addressOf(line, wrapped(line, index));

function wrapped(line: number, index: Code): Code {
  const length = fieldOf(line, 'length');
  return i32.select(index, i32.sub(index, length), i32.less(index, length));
}

/** Seconds as whole samples, and the part of one that is left. */
function samplesIn(
  { abs, choose, floor, hold, less, max, min, mul, nearest, sub }: VectorMaths,
  line: number,
  seconds: Code,
): [Code, Code] {
  const longest = sub(f64x2.splat(f64.fromI32(fieldOf(line, 'length'))), 2);
  // With the 0 on the left, a NaN is passed over.
  const exact = hold(min(max(0, mul(seconds, RATE)), longest));
  // 2 ms at 48 kHz is 96 samples, whatever rounding says.
  const samples = hold(choose(less(abs(sub(exact, nearest(exact))), 1e-6), nearest(exact), exact));
  return [i32.fromF64(f64x2.extract(0, samples)), sub(samples, floor(samples))];
}

/** The index of the older of the two entries that the sample at the head is read from. */
const olderOf = (line: number, back: Code): Code =>
  i32.sub(i32.add(fieldOf(line, 'head'), fieldOf(line, 'length')), i32.add(back, constant(1)));

const advance = (line: number, by: number): Code =>
  i32.store(line + LINE.head * 4, wrapped(line, i32.add(fieldOf(line, 'head'), constant(by))));

/** One sample, in float64. Operands are held. */
export function delay(loop: BlockLoop, line: number, input: Code, seconds: Code, feedback: Code): Parts {
  const { routine } = loop;
  const { add, hold, mul, sub } = loop.lanes.f64x2;
  const widen = (x: Code): Code => hold(f64x2.splat(f64.fromF32(x)));
  const narrow = (x: Code): Code => f32.fromF64(f64x2.extract(0, x));
  // It is narrowed before it is sanitised, since a number past the range of float32 would be an infinity in the line.
  const write = (x: Code): void =>
    routine.write(
      f32.store(0, narrow(loop.sanitise(widen(narrow(x)))), entryOf(line, fieldOf(line, 'head'))),
    );

  const [back, part] = samplesIn(loop.lanes.f64x2, line, loop.sanitise(seconds));
  const from = routine.local('i32');
  routine.write(from.set(olderOf(line, back)));
  write(input);
  const [older, newer] = [0, 1].map((on) =>
    widen(f32.load(0, entryOf(line, i32.add(from.value, constant(on))))),
  );
  const late = hold(add(newer!, mul(sub(older!, newer), part)));
  write(add(input, mul(feedback, late)));
  routine.write(advance(line, 1));
  return [late];
}

/** Four samples of a long delay, in float32. Operands are held. */
export function longDelay(
  loop: BlockLoop,
  line: number,
  input: Code,
  seconds: number,
  feedback: Code,
): Parts {
  const { module, routine } = loop;
  const { add, hold, mul, sub } = loop.lanes.f32x4;
  const [back, part] = [module.image.reserve(4), module.image.reserve(4)];
  const tuning = new VectorMaths('f64x2', module.append(module.tune), module.image);
  const [whole, rest] = samplesIn(tuning, line, tuning.code(seconds));
  tuning.routine.write(i32.store(back, whole), f32.store(part, f32.fromF64(f64x2.extract(0, rest))));

  const [from, to, older, newer] = [
    routine.local('i32'),
    routine.local('i32'),
    routine.local(),
    routine.local(),
  ];
  /** Entries that do not pass the ring's end are taken as one vector. */
  const unbroken = (first: Code, count: number): Code =>
    control.if(i32.less(i32.add(first, constant(count - 1)), fieldOf(line, 'length')));
  const eachLane = (first: Code, on: number, act: (lane: number, entry: Code) => Code): Code =>
    [0, 1, 2, 3].map((lane) => act(lane, entryOf(line, i32.add(first, constant(lane + on))))).join('');

  routine.write(
    to.set(fieldOf(line, 'head')),
    from.set(olderOf(line, i32.load(back))),
    from.set(wrapped(line, from.value)),
    unbroken(from.value, 5),
    ...[older, newer].map(({ set }, on) => set(v128.load(4 * on, addressOf(line, from.value)))),
    control.else,
    ...[older, newer].map(({ set, value }, on) =>
      eachLane(from.value, on, (lane, entry) => set(f32x4.loadLane(lane, 0, value, entry))),
    ),
    control.end,
  );
  const late = hold(
    add(newer.value, mul(sub(older.value, newer.value), routine.invariant(f32x4.loadSplat(part)))),
  );
  const kept = loop.sanitise(hold(add(input, mul(feedback, late))), 'f32x4');
  routine.write(
    unbroken(to.value, 5),
    v128.store(0, kept, addressOf(line, to.value)),
    i32.store(line + LINE.head * 4, i32.add(to.value, constant(4))),
    control.else,
    eachLane(to.value, 0, (lane, entry) => f32.store(0, f32x4.extract(lane, kept), entry)),
    advance(line, 4),
    control.end,
  );
  return [late];
}
