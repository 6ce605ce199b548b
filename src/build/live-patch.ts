import { batch, computed, signal } from '@preact/signals';
import type { DirectLoadToken } from '../audio/protocol';
import type { Delivery } from '../audio/transport';
import type { Cue } from '../engine/engine';
import { rememberedTiming, type Timing } from '../features/transport/timing';
import { type Files, filesNamed, NO_FILES, type PatchDocument } from '../formats/files';
import type { Diagnostic } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';
import type { Progress } from './file-loader';
import { breakdown, type Checked, type Outcome } from './protocol';
import { CompileQueue, type Job, startCompileWorker } from './queue';

/** Milliseconds. Half-typed text is nearly always wrong, so a problem waits for a pause in the typing. */
const PAUSE = 350;

/** A program, and the text that its spans are in. */
export interface Version {
  readonly text: string;
  readonly program: Program;
}

/** Where good programs go. */
export interface Outlet {
  readonly play: (text: string, load: Delivery, used: DirectLoadToken | undefined) => void;
  readonly token?: (cue: Cue, version: number) => DirectLoadToken | undefined;
}

/** The text being edited, and what the compiler makes of it. */
export class Patch {
  readonly text = signal('');
  /** What the text may name. A file stays when its name is deleted, so that undoing finds it. */
  readonly files = signal(NO_FILES);
  /** The text with the files that it names. */
  readonly work = computed((): PatchDocument => ({
    text: this.text.value,
    files: filesNamed(this.text.value, this.files.value),
  }));
  /** Errors first, then in the order of the text. */
  readonly problems = signal<readonly Diagnostic[]>([]);
  /** As `problems`, but with no pause, and with the text that they are in. */
  readonly checked = signal<Checked | undefined>(undefined);
  /** Whether the compiler has answered yet. */
  readonly compiled = signal(false);
  readonly compiling = signal(true);
  /** The file that the compiler is reading. */
  readonly progress = signal<Progress | undefined>(undefined);
  /** The program that the engine was given last. */
  readonly loaded = signal<Version | undefined>(undefined);
  /** What that program is waiting for. Whoever plays it sets this back to 'now' when it has taken over. */
  readonly awaited = signal<Cue>('now');
  /** True for as long as something is being dragged. All that changes meanwhile is one step to undo. */
  readonly dragging = signal(false);
  /** Counts the calls of `open`. It goes up just before the text changes. */
  readonly openings = signal(0);
  readonly timing = rememberedTiming();
  /** The text that was last sent to be played, and its cue. */
  private readonly sent = signal<{ readonly text: string; readonly cue: Cue }>({ text: '', cue: 'now' });
  /** Whether there is typing that only `apply` will play. */
  readonly unapplied = computed(() => this.text.value !== this.sent.value.text);
  private readonly queue: CompileQueue;
  /** The last patch with files that another was opened over, should that be undone. */
  private displaced: PatchDocument | undefined;
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(
    { text, files }: PatchDocument,
    private readonly outlet: Outlet,
    startWorker = startCompileWorker,
  ) {
    this.queue = new CompileQueue(
      startWorker,
      (outcome, job) => this.accept(outcome, job),
      outlet.token,
      (progress) => (this.progress.value = progress),
    );
    this.files.value = files;
    this.change(text, 'now');
  }

  /** Lets programs that have a ticket go straight to a worklet. */
  connect(port: MessagePort): void {
    this.queue.connect(port);
  }

  /** Another patch altogether: an example, a file, a link. It plays at once, and has no files but its own. */
  open(text: string, files: Files = NO_FILES): void {
    if (this.files.peek().size > 0) this.displaced = { text: this.text.peek(), files: this.files.peek() };
    this.openings.value++;
    batch(() => {
      this.files.value = files;
      this.change(text, 'now');
    });
  }

  /** Gives the patch a file, in place of any of that name. */
  attach(name: string, bytes: Uint8Array): void {
    this.files.value = new Map(this.files.peek()).set(name, bytes);
    this.change(this.text.peek(), this.unapplied.peek() ? undefined : 'now');
  }

  /** A change made by dragging. It plays at once, unless typing before it is still waiting to be applied. */
  adjust(text: string): void {
    if (text === this.text.peek()) return;
    if (this.unapplied.peek()) this.change(text, undefined);
    else this.change(text, this.queue.busy ? this.sent.peek().cue : this.awaited.peek());
  }

  /** A change that was typed. It is always checked, and `timing` says when it plays. */
  edit(text: string): void {
    if (text === this.text.peek()) return;
    const { trigger, cue } = this.timing.peek();
    batch(() => {
      if (text === this.displaced?.text) this.files.value = this.displaced.files;
      this.change(text, trigger === 'typing' ? cue : undefined);
    });
  }

  /** Plays the text as it stands, on the cue that `timing` has. */
  apply(): void {
    this.change(this.text.peek(), this.timing.peek().cue);
  }

  setTiming(timing: Timing): void {
    this.timing.value = timing;
    const pending = this.unapplied.peek() ? timing.trigger === 'typing' : this.awaited.peek() !== 'now';
    if (pending) this.change(this.text.peek(), timing.cue);
  }

  /** The compiler comes first: the sound should not wait for all that follows the text. */
  private change(text: string, cue: Cue | undefined): void {
    this.queue.submit(text, cue, this.files.peek());
    clearTimeout(this.pause);
    batch(() => {
      if (cue) this.sent.value = { text, cue };
      this.text.value = text;
      this.compiling.value = true;
    });
  }

  private accept({ text, program, problems, used }: Outcome, { cue, version }: Job): void {
    try {
      if (program && cue) {
        this.outlet.play(text, { kind: 'load', program, cue, version }, used);
        this.awaited.value = cue;
        this.loaded.value = { text, program };
      }
    } catch (error) {
      ({ problems } = breakdown(text, `This browser cannot run the patch: ${String(error)}`));
    }
    this.compiled.value = true;
    this.progress.value = undefined;
    this.compiling.value = this.queue.busy;
    if (text !== this.text.peek()) return;
    this.checked.value = { text, problems };
    const ranked = problems.toSorted((first, second) => first.severity.localeCompare(second.severity));
    clearTimeout(this.pause);
    if (ranked.length === 0) this.problems.value = ranked;
    else this.pause = setTimeout(() => (this.problems.value = ranked), PAUSE);
  }
}
