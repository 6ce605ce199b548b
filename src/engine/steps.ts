/**
 * Work that pauses often, so that the audio thread can make blocks in between. No step takes much longer
 * than writing `STEP_BYTES` of new memory. Other threads `finish` it at once.
 */
export type Steps<Result = void> = Generator<void, Result, void>;

export const STEP_BYTES = 65_536;

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export function* copyBytes(from: Uint8Array, to: Uint8Array): Steps {
  for (let at = 0; at < from.length; at += STEP_BYTES) {
    to.set(from.subarray(at, at + STEP_BYTES), at);
    yield;
  }
}
