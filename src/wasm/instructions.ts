// The instructions that the compiler uses, as functions from operands to bytes. The opcodes are from
// section 5.4 of the WebAssembly 2.0 specification. An assembler for the text format took 40% of every edit.

/** Bytes, one to a character, since joining strings copies nothing. */
export type Code = string;

type Instruction = (p: Code, q?: Code, r?: Code) => Code;

const byte = String.fromCharCode;

/** LEB128. */
export const unsigned = (n: number): Code =>
  n < 0x80 ? byte(n) : byte((n & 0x7f) | 0x80) + unsigned(n >>> 7);
const signed = (n: number): Code =>
  n >= -0x40 && n < 0x40 ? byte(n & 0x7f) : byte((n & 0x7f) | 0x80) + signed(n >> 7);

const simd = (opcode: number): Code => byte(0xfd) + unsigned(opcode);
const plain =
  (opcode: Code): Instruction =>
  (p, q = '', r = '') =>
    p + q + r + opcode;
const scalar = (opcode: number): Instruction => plain(byte(opcode));
const vector = (opcode: number): Instruction => plain(simd(opcode));

const constant = (value: number): Code => byte(0x41) + signed(value | 0);
const ZERO = constant(0);

// Memory is reached at a fixed `address`, plus an `index` that is worked out as the module runs.
const load =
  (opcode: Code) =>
  (address: number, index = ZERO): Code =>
    `${index}${opcode}\0${unsigned(address)}`;
const store =
  (opcode: Code) =>
  (address: number, value: Code, index = ZERO): Code =>
    load(opcode)(address, index + value);
const withLane =
  (opcode: number) =>
  (lane: number, address: number, value: Code, index = ZERO): Code =>
    store(simd(opcode))(address, value, index) + byte(lane);
const extract =
  (opcode: number) =>
  (lane: number, value: Code): Code =>
    value + simd(opcode) + byte(lane);

export const TYPES = { i32: byte(0x7f), f32: byte(0x7d), f64: byte(0x7c), v128: byte(0x7b) } as const;
export type ValueType = keyof typeof TYPES;

export const control = {
  /** Each opens a block, which `end` closes. */
  loop: byte(0x03, 0x40),
  if: (condition: Code): Code => condition + byte(0x04, 0x40),
  else: byte(0x05),
  end: byte(0x0b),
  /** To the start of the loop that it is in, or else to the end of the routine. */
  branchIf: (condition: Code): Code => condition + byte(0x0d, 0),
  call: (routine: number, args: readonly Code[]): Code => args.join('') + byte(0x10) + unsigned(routine),
  get: (local: number): Code => byte(0x20) + unsigned(local),
  set: (local: number, value: Code): Code => value + byte(0x21) + unsigned(local),
};

/** To an address, from an address, so many bytes. */
export const copy = plain(byte(0xfc, 0x0a, 0, 0));
/** Sets some bytes to 0. */
export const clear = (address: Code, bytes: Code): Code => address + ZERO + bytes + byte(0xfc, 0x0b, 0);

export const i32 = {
  constant,
  load: load(byte(0x28)),
  store: store(byte(0x36)),
  isZero: scalar(0x45),
  equal: scalar(0x46),
  less: scalar(0x49),
  add: scalar(0x6a),
  sub: scalar(0x6b),
  /** The first if the third is not 0, and else the second. */
  select: scalar(0x1b),
  and: scalar(0x71),
  shiftLeft: scalar(0x74),
  shiftRight: scalar(0x76),
  fromF64: plain(byte(0xfc, 0x02)),
};

export const f32 = {
  load: load(byte(0x2a)),
  store: store(byte(0x38)),
  fromF64: scalar(0xb6),
};
export const f64 = {
  load: load(byte(0x2b)),
  store: store(byte(0x39)),
  fromI32: scalar(0xb7),
  fromF32: scalar(0xbb),
};

const WORDS = Array.from({ length: 8 }, (_, word) =>
  byte(4 * word, 4 * word + 1, 4 * word + 2, 4 * word + 3),
);

export const v128 = {
  load: load(simd(0x00)),
  store: store(simd(0x0b)),
  /** Picks 32-bit words by number: 0 to 3 from `low`, and 4 to 7 from `high`. */
  shuffle: (words: readonly number[], low: Code, high = low): Code =>
    words.reduce((code, word) => code + WORDS[word]!, low + high + simd(0x0d)),
  and: vector(0x4e),
  andNot: vector(0x4f),
  or: vector(0x50),
  xor: vector(0x51),
  select: vector(0x52),
  anyTrue: vector(0x53),
};

export const i32x4 = {
  splat: vector(0x11),
  extract: extract(0x1b),
  greater: vector(0x3b),
  allTrue: vector(0xa3),
  shiftLeft: vector(0xab),
  shiftRightSigned: vector(0xac),
  shiftRight: vector(0xad),
  add: vector(0xae),
  sub: vector(0xb1),
  mul: vector(0xb5),
  minUnsigned: vector(0xb7),
  max: vector(0xb8),
};

const i64x2 = {
  shiftLeft: vector(0xcb),
  shiftRightSigned: vector(0xcc),
  add: vector(0xce),
  sub: vector(0xd1),
};

/** What the two types of float vector share. Their opcodes run in step, from these three. */
const floats = (
  comparisons: number,
  arithmetic: number,
  [floor, nearest]: readonly [number, number],
): Record<FloatInstruction, Instruction> => ({
  equal: vector(comparisons),
  unequal: vector(comparisons + 1),
  less: vector(comparisons + 2),
  atMost: vector(comparisons + 4),
  abs: vector(arithmetic),
  neg: vector(arithmetic + 1),
  sqrt: vector(arithmetic + 3),
  add: vector(arithmetic + 4),
  sub: vector(arithmetic + 5),
  mul: vector(arithmetic + 6),
  div: vector(arithmetic + 7),
  min: vector(arithmetic + 10),
  max: vector(arithmetic + 11),
  floor: vector(floor),
  nearest: vector(nearest),
});
export type FloatInstruction =
  | 'equal'
  | 'unequal'
  | 'less'
  | 'atMost'
  | 'abs'
  | 'neg'
  | 'sqrt'
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'min'
  | 'max'
  | 'floor'
  | 'nearest';

export const f32x4 = {
  ...floats(0x41, 0xe0, [0x68, 0x6a]),
  /** The integers of the same width. */
  bits: i32x4,
  splat: vector(0x13),
  extract: extract(0x1f),
  loadSplat: load(simd(0x09)),
  loadLane: withLane(0x56),
  toI32x4: vector(0xf8),
  fromI32x4: vector(0xfa),
  /** Into the low two lanes. */
  fromF64x2: vector(0x5e),
};

export const f64x2 = {
  ...floats(0x47, 0xec, [0x75, 0x94]),
  bits: i64x2,
  splat: vector(0x14),
  extract: extract(0x21),
  loadSplat: load(simd(0x0a)),
  loadLane: withLane(0x57),
  storeLane: withLane(0x5b),
  toI32x4: vector(0xfc),
  /** From the low two lanes. */
  fromF32x4: vector(0x5f),
};
