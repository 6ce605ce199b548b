// Delay lines: rings of float32s, read between their entries in a straight line.
import type { Parts } from './format';
import { type Code, control, copy, f32, f32x4, f64, f64x2, i32, v128 } from './instructions';
import { VectorMaths } from './lanes';
import { BLOCK, LINE } from './layout';
import type { BlockLoop } from './loop';
import type { Shared } from './module';
import { RATE } from './phases';

const { constant } = i32;

const fieldOf = (line: number, name: keyof typeof LINE): Code => i32.load(line + LINE[name] * 4);

/** The same three fields, of a line whose address is known only as the module runs. */
const wordsOf = (line: Code): [start: Code, length: Code, head: Code] => [
  i32.load(LINE.address * 4, line),
  i32.load(LINE.length * 4, line),
  i32.load(LINE.head * 4, line),
];

/** Bytes into what a long delay keeps beside its line: its time in whole samples and a part of one, and this block's two addresses. */
const CURSOR = { back: 0, part: 4, from: 8, to: 12, size: 16 } as const;

const bytesOf = (entries: Code): Code => i32.shiftLeft(entries, constant(2));
const offset = (address: Code, entries: Code): Code => i32.add(address, bytesOf(entries));

/** The address of an entry whose index may have gone round once. */
const entryOf = (line: number, index: Code): Code => offset(fieldOf(line, 'address'), wrapped(line, index));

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

const advance = (line: number): Code =>
  i32.store(line + LINE.head * 4, wrapped(line, i32.add(fieldOf(line, 'head'), constant(1))));

/** One sample, in float64. Operands are held. */
export function delay(loop: BlockLoop, line: number, input: Code, seconds: Code, feedback: Code): Parts {
  const { routine } = loop;
  const { add, and, hold, mul, sub, unequal } = loop.lanes.f64x2;
  const widen = (x: Code): Code => hold(f64x2.splat(f64.fromF32(x)));
  // It is narrowed before it is sanitised, since a number past the range of float32 would be an infinity in the line.
  const sanitised = (x: Code): Code => loop.sanitise(hold(f32x4.fromF64x2(x)));
  const write = (x: Code): void =>
    routine.write(f32.store(0, f32x4.extract(0, sanitised(x)), entryOf(line, fieldOf(line, 'head'))));

  const [back, part] = samplesIn(
    loop.lanes.f64x2,
    line,
    hold(and(seconds, unequal(f64x2.fromF32x4(sanitised(seconds)), 0))),
  );
  const from = routine.local('i32');
  routine.write(from.set(olderOf(line, back)));
  write(input);
  const [older, newer] = [0, 1].map((on) =>
    widen(f32.load(0, entryOf(line, i32.add(from.value, constant(on))))),
  );
  const late = hold(add(newer!, mul(sub(older!, newer), part)));
  write(add(input, mul(feedback, late)));
  routine.write(advance(line));
  return [late];
}

/**
 * Finds where a block of a long delay is written and read, as two addresses that each start an unbroken run. A write that
 * passes the ring's end goes on into the margin after it. A read that would wrap starts in the margin before it, from a copy.
 */
const OPEN: Shared = {
  name: 'open line',
  parameters: ['i32', 'i32'],
  write({ routine }, line, cursor) {
    const [start, length, head] = wordsOf(line);
    const back = i32.add(i32.load(CURSOR.back, cursor), constant(1));
    const [from, to] = [offset(start, i32.sub(head, back)), offset(start, head)];
    const [wrapped, behind] = [offset(from, length), i32.sub(back, head)];
    routine.write(
      i32.store(CURSOR.to, to, cursor),
      i32.store(CURSOR.from, from, cursor),
      control.if(i32.less(head, back)),
      control.if(i32.less(constant(BLOCK), behind)),
      i32.store(CURSOR.from, wrapped, cursor),
      control.else,
      copy(from, wrapped, bytesOf(behind)),
      control.end,
      control.end,
    );
  },
};

/** Moves the head on by a block, and what was written past the ring's end to its start. */
const CLOSE: Shared = {
  name: 'close line',
  parameters: ['i32'],
  write({ routine }, line) {
    const [start, length, head] = wordsOf(line);
    const moveHead = (to: Code): Code => i32.store(LINE.head * 4, to, line);
    routine.write(
      moveHead(i32.add(head, constant(BLOCK))),
      control.branchIf(i32.less(head, length)),
      moveHead(i32.sub(head, length)),
      copy(start, offset(start, length), bytesOf(head)),
    );
  },
};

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
  const cursor = module.image.reserve(CURSOR.size);
  const tuning = new VectorMaths('f64x2', module.append(module.tune), module.image);
  const [whole, rest] = samplesIn(tuning, line, tuning.code(seconds));
  tuning.routine.write(
    i32.store(cursor + CURSOR.back, whole),
    f32.store(cursor + CURSOR.part, f32.fromF64(f64x2.extract(0, rest))),
  );
  const [from, to] = [routine.local('i32'), routine.local('i32')];
  // A call in the loop's own routine would put all that the loop keeps out of its registers.
  module.prepare(module.call(OPEN, 'f32x4', constant(line), constant(cursor)));
  module.render.write(module.call(CLOSE, 'f32x4', constant(line)));
  loop.before(from.set(i32.load(cursor + CURSOR.from)) + to.set(i32.load(cursor + CURSOR.to)));

  const [older, newer] = [0, 4].map((on) => hold(v128.load(on, i32.add(from.value, loop.place.f32x4))));
  const part = routine.invariant(f32x4.loadSplat(cursor + CURSOR.part));
  const late = hold(add(newer!, mul(sub(older!, newer), part)));
  const kept = loop.sanitise(hold(add(input, mul(feedback, late))));
  routine.write(v128.store(0, kept, i32.add(to.value, loop.place.f32x4)));
  return [late];
}
