const truth = (holds: boolean): number => (holds ? 1 : 0);
const choose = (condition: number, yes: number, no: number): number => (condition !== 0 ? yes : no);

/** Reduced to a quarter turn first, so that half and quarter turns come out exact. */
function sinTurns(turns: number): number {
  const reduced = turns - Math.round(turns);
  return Math.sign(reduced) * Math.sin(2 * Math.PI * Math.min(Math.abs(reduced), 0.5 - Math.abs(reduced)));
}

/** The operations without memory, each with its value for constants. Angles of `sin` and `cos` are in turns. */
export const OPERATIONS = {
  add: (p: number, q: number) => p + q,
  sub: (p: number, q: number) => p - q,
  mul: (p: number, q: number) => p * q,
  div: (p: number, q: number) => p / q,
  mod: (p: number, q: number) => p - q * Math.floor(p / q),
  pow: (p: number, q: number) => p ** q,
  // A NaN on the left stays, as in WebAssembly's pmin and pmax, so that clamping hides no fault.
  min: (p: number, q: number) => (q < p ? q : p),
  max: (p: number, q: number) => (p < q ? q : p),
  neg: (p: number) => -p,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  fract: (p: number) => p - Math.floor(p),
  sin: sinTurns,
  cos: (turns: number) => sinTurns(0.25 - Math.abs(turns - Math.round(turns))),
  // Adding 0 turns -0 into 0: a patch has one zero.
  atan2: (y: number, x: number) => Math.atan2(y + 0, x + 0),
  exp: Math.exp,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  tanh: Math.tanh,
  less: (p: number, q: number) => truth(p < q),
  atMost: (p: number, q: number) => truth(p <= q),
  equal: (p: number, q: number) => truth(p === q),
  select: choose,
  /** A `select` between slots of a cycle: the beam is dark on the sample where it changes sides. */
  slot: choose,
  /** Whether a section is playing. Its position only rises, or leaps back. */
  within: (position: number, from: number, to: number) => truth(from <= position && position < to),
  /** A `select` on a `within`, with a constant for the rest of the time. See `sections.ts`. */
  during: choose,
} satisfies Record<string, (...operands: number[]) => number>;

export type Operation = keyof typeof OPERATIONS;

/** Their results are whole numbers, whatever their operands. */
export const COUNTING: readonly Operation[] = ['floor', 'less', 'atMost', 'equal', 'within'];
