/** Milliseconds before the line first shows, and between changes. */
const INTERVAL = 250;
const WIDTH = 24;
const CLEAR = '\r\x1b[K';

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;

/** A bar on standard error, if that is a terminal. */
export class ProgressLine {
  private readonly began = performance.now();
  private shownAt = this.began;

  constructor(private readonly stream: NodeJS.WriteStream = process.stderr) {}

  show(share: number): void {
    const now = performance.now();
    if (!this.stream.isTTY || now - this.shownAt < INTERVAL) return;
    this.shownAt = now;
    const bar = '━'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '·');
    const left =
      share > 0 ? `, ${clock(Math.ceil((((now - this.began) / 1000) * (1 - share)) / share))} left` : '';
    this.stream.write(`${CLEAR}${bar} ${Math.floor(100 * share)}%${left}`);
  }

  clear(): void {
    if (this.shownAt > this.began) this.stream.write(CLEAR);
  }
}
