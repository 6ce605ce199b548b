import { quoted } from '../reader';

export const LIVE_TEXT = 'live text';
export const WAITING = 'animation that waits for an event or a script';
export const OTHER_SHEETS = 'style sheets in other files';

/** What a drawing has that a beam does not draw, or that could not be read. Each kind is named once, at its first line. */
export class Omissions {
  private readonly lines = new Map<string, number>();
  private damage: string | undefined;
  private muted = false;

  /** Nothing is noted during `action` if `unseen`: what cannot be seen is not missed. */
  unless<Result>(unseen: boolean, action: () => Result): Result {
    const { muted } = this;
    this.muted ||= unseen;
    const result = action();
    this.muted = muted;
    return result;
  }

  note(what: string, line: number): void {
    if (!this.muted && !this.lines.has(what)) this.lines.set(what, line);
  }

  /** Takes on what another has noted. */
  adopt({ lines }: Omissions): this {
    for (const [what, line] of lines) this.note(what, line);
    return this;
  }

  /** For an address that leads to nothing of the right kind in this file. */
  noteMissing(what: string, address: string | undefined, line: number): void {
    this.note(/^\s*[^#\s]/.test(address ?? '') ? 'parts of other files' : `${what} that is missing`, line);
  }

  noteDamage(rest: string, line: number): void {
    if (this.muted) return;
    this.damage ??= `The shape on line ${line} stops at ${quoted(rest.slice(0, 41).replace(/\s+/g, ' '))}, which cannot be read.`;
  }

  sentences(): string[] {
    const named = [...this.lines]
      .sort((first, second) => first[1] - second[1])
      .map(([what, line]) => `${what} (line ${line})`);
    return [
      ...(named.length > 0 ? [`Left out: ${named.join(', ')}.`] : []),
      ...(this.lines.has(LIVE_TEXT) ? ['To draw text, convert it to outlines before saving.'] : []),
      ...(this.damage ? [this.damage] : []),
    ];
  }
}
