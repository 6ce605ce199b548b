import type { Renderer, ScreenHistory, ShownChunk } from '../../playback/display';
import { memoryOf } from '../../playback/screen-options';
import type { Samples, Scope, ScopeOptions } from '../../scope';

/** Wraps the scope, and keeps what it is fed for as long as that can be seen, so that an export can draw it again. */
export class HistoryKeeper implements Renderer {
  private options: ScopeOptions = {};
  private readonly chunks: (ShownChunk & { readonly age: number })[] = [];
  private seconds = 0;
  /** Time in units of the picture's memory, which may change from one chunk to the next. */
  private age = 0;

  constructor(private readonly scope: Pick<Scope, keyof Renderer | 'reading' | 'seek'>) {
    // Effects run by the scope's clock, which cannot be read.
    scope.seek(0);
  }

  get history(): ScreenHistory {
    return { chunks: [...this.chunks], options: this.options };
  }

  configure(options: ScopeOptions): void {
    this.options = options;
    this.scope.configure(options);
  }

  feed(fed: Samples, rate: number): void {
    const { scope, chunks, options, seconds } = this;
    const length = fed.x.length / rate;
    const before = scope.reading;
    scope.feed(fed, rate);
    this.seconds += length;
    // A frozen picture takes nothing in, and does not fade.
    if (before.freeze && scope.reading.freeze) return;
    const copies = Object.entries(fed).map(([name, channel]: [string, Samples['x']]) => [
      name,
      new Float32Array(channel),
    ]);
    this.age += length / memoryOf({ ...options, timebase: scope.reading.timebase });
    chunks.push({
      samples: Object.fromEntries(copies) as ShownChunk['samples'],
      rate,
      options,
      seconds,
      age: this.age,
    });
    while (chunks[0]!.age < this.age - 1) chunks.shift();
  }

  draw(frameTime?: number): void {
    this.scope.draw(frameTime);
  }
}
