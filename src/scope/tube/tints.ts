/** Linear sRGB, scaled so that the strongest channel is 1. */
export type LinearRgb = readonly [r: number, g: number, b: number];

export interface Tint {
  /** The light of a beam that has no colour of its own. */
  readonly beam: LinearRgb;
  /** The light of a second, slower layer. */
  readonly tail?: LinearRgb;
  /** Whether samples may bring their own colour. */
  readonly fullColour?: true;
}

/** How many times longer the second layer glows than the first. */
export const TAIL_LENGTH = 24;

const P31: LinearRgb = [0.015, 1, 0.2];

/** Phosphors by their JEDEC numbers. The real greens and blues lie outside sRGB, so these are approximations. */
export const TINTS = {
  auto: { beam: P31, fullColour: true },
  P31: { beam: P31 },
  P1: { beam: [0.11, 1, 0.015] },
  P3: { beam: [1, 0.36, 0.012] },
  P4: { beam: [0.72, 0.86, 1] },
  P11: { beam: [0.02, 0.2, 1] },
  P7: { beam: [0.06, 0.16, 1], tail: [0.85, 1, 0.06] },
  RGB: { beam: [1, 1, 1], fullColour: true },
} satisfies Record<string, Tint>;

export type PhosphorName = keyof typeof TINTS;

export const tintOf = (phosphor: PhosphorName): Tint => TINTS[phosphor];
