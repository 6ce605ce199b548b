/** Bytes of UTF-8. */
export const MAX_TEXT = 256 * 1024;

/** Ohm's stack overflows somewhere past 100 levels, so depth is counted before it sees the text. */
export const MAX_NESTING = 64;
export const TOO_DEEP = `This is nested more than ${MAX_NESTING} levels deep, which is the limit. Give the inner part a name.`;

/** Past this many, more messages teach nothing and only take time. */
export const MAX_FAULTS = 20;
