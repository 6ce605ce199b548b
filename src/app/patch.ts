import { signal } from '@preact/signals';
import { CompileQueue, startCompileWorker } from '../editor/compile-queue';
import { breakdown, type Outcome } from '../editor/outcome';
import type { Diagnostic } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';

/** Milliseconds. Half-typed text is nearly always wrong, so a problem waits for a pause in the typing. */
const PAUSE = 350;

/** The text being edited, and what the compiler makes of it. Only good programs reach `play`. */
export class Patch {
  readonly text = signal('');
  /** Errors first, then in the order of the text. */
  readonly problems = signal<readonly Diagnostic[]>([]);
  /** Whether the compiler has answered yet. */
  readonly compiled = signal(false);
  /** The program that the engine was given last, and the text that its spans are in. */
  readonly loaded = signal<{ readonly text: string; readonly program: Program } | undefined>(undefined);
  /** True for as long as something is being dragged. All that changes meanwhile is one step to undo. */
  readonly dragging = signal(false);
  /** Counts the calls of `open`. It goes up just before the text changes. */
  readonly openings = signal(0);
  private readonly queue = new CompileQueue(startCompileWorker, (outcome) => this.accept(outcome));
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(
    text: string,
    private readonly play: (program: Program) => void,
  ) {
    this.text.value = text;
    this.queue.submit(text);
  }

  /** Another patch altogether: an example, a file. It plays at once. */
  open(text: string): void {
    this.openings.value++;
    this.edit(text);
  }

  /** A change made by dragging. It plays at once, unless typing before it is still waiting to be applied. */
  adjust(text: string): void {
    this.edit(text);
  }

  /** A change that was typed. */
  edit(text: string): void {
    if (text === this.text.peek()) return;
    clearTimeout(this.pause);
    this.text.value = text;
    this.queue.submit(text);
  }

  private accept({ text, program, problems }: Outcome): void {
    try {
      if (program) {
        this.play(program);
        this.loaded.value = { text, program };
      }
    } catch (error) {
      ({ problems } = breakdown(text, `This browser cannot run the patch: ${String(error)}`));
    }
    this.compiled.value = true;
    if (text !== this.text.peek()) return;
    const ranked = problems.toSorted((first, second) => first.severity.localeCompare(second.severity));
    clearTimeout(this.pause);
    if (ranked.length === 0) this.problems.value = ranked;
    else this.pause = setTimeout(() => (this.problems.value = ranked), PAUSE);
  }
}
