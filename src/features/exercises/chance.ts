/**
 * Choices that follow from a text. Links depend on every one of them, so this never changes. The text is
 * hashed by FNV-1a, and a counter from there is mixed as MurmurHash3 ends. It is all 32-bit integers, and
 * so the same in every browser.
 */
export class Chance {
  private state = 0x811c9dc5;

  constructor(seed: string) {
    for (const byte of new TextEncoder().encode(seed)) this.state = Math.imul(this.state ^ byte, 0x01000193);
  }

  /** A whole number from 0, and below `count`. */
  below(count: number): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % count;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  shuffle<T>(choices: readonly T[]): T[] {
    const left = [...choices];
    return choices.flatMap(() => left.splice(this.below(left.length), 1));
  }
}
