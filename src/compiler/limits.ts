/** Graph nodes made and expressions evaluated. A thousand sawtooths take a quarter of it. */
export const MAX_STEPS = 400_000;

export const MAX_LIST = 20_000;

/** Expressions in the course of being evaluated, which is what fills the stack. */
export const MAX_DEPTH = 600;

/** Vector operations for four samples. A circle counts as 30. */
export const MAX_WORK = 200_000;

/** Vector operations in the module, those that a sample skips included. */
export const MAX_CODE = 200_000;

/** The lengths of all delay lines together, a point counting once for each component. 92 MB at 192 kHz. */
export const MAX_DELAY_SECONDS = 120;

/** The length of a delay line whose time has no bound that the compiler can see. */
export const OPEN_DELAY_SECONDS = 10;

/** The room that one `repeat` has for writing out its copies, in nodes, and the most that any has taken. */
export interface Unrolling {
  readonly room: number;
  taken: number;
}
