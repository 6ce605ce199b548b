// Numbers as SVG spells them: "1.5.5" is two, and so is "1-2".

const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const GAP = /\s*,?\s*/y;

export class NumberScanner {
  private at = 0;

  constructor(private readonly text: string) {
    this.take(/\s*/y);
  }

  /** What has not been read. */
  get rest(): string {
    return this.text.slice(this.at);
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** What a sticky pattern matches here, if it does. Any gap after it is passed too. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found === undefined) return undefined;
    GAP.lastIndex = pattern.lastIndex;
    GAP.test(this.text);
    this.at = GAP.lastIndex;
    return found;
  }

  /** NaN, if there is none here. */
  number(): number {
    const value = Number(this.take(NUMBER));
    return Number.isFinite(value) ? value : NaN;
  }

  /** Up to the first thing that is not a number. */
  numbers(): number[] {
    const numbers = [];
    for (let next = this.number(); !Number.isNaN(next); next = this.number()) numbers.push(next);
    return numbers;
  }
}
