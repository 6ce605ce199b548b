import type { ChangeDesc } from '@codemirror/state';
import { batch, computed, type ReadonlySignal, signal } from '@preact/signals';
import type { DirectLoadToken } from '../audio/protocol';
import type { OpenDocument, Transaction } from '../document/document';
import { isSameDocument, type OpenPatch, type PatchDocument } from '../document/patch';
import type { Cue } from '../engine/engine';
import type { Diagnostic } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';
import type { Progress } from './file-loader';
import { type Checked, failure, type Outcome } from './protocol';
import type { CompileJob } from './worker-client';

/** Milliseconds. Half-typed text is nearly always wrong, so a problem waits for a pause in the typing. */
const PAUSE = 350;

/** When typing reaches the sound: what sends it, and what it then waits for. */
export interface Timing {
  readonly trigger: 'typing' | 'key';
  readonly cue: Cue;
}

/** A program, and the text that its spans are in. */
export interface Loaded {
  readonly text: string;
  readonly program: Program;
  /** The path of that text, if it is not the patch's own. Only the spans that name this file are in it. */
  readonly file?: string;
}

/** Versions count the texts that are sent to the compiler, from 1. */
export interface ProgramToPlay extends Loaded {
  readonly cue: Cue;
  readonly version: number;
  /** The token with which the program has already gone to the worklet. */
  readonly used: DirectLoadToken | undefined;
}

/** What plays the programs. */
export interface ProgramPlayer {
  /** The version whose samples are on the screen. */
  readonly version: ReadonlySignal<number>;
  /** The next program of this version or later ends a pause or a stop, and with `restart` plays from the start. */
  startWith(version: number, action: 'run' | 'restart'): void;
  tokenFor(cue: Cue, version: number): DirectLoadToken | undefined;
  /** It throws if this browser cannot run the program. */
  load(program: ProgramToPlay): void;
  move(index: number, values: readonly number[]): void;
}

/** A text to compile. With no cue it is only checked. With no patch it is the empty text, which plays as darkness. */
interface Job extends PatchDocument {
  readonly patch: OpenPatch | undefined;
  readonly cue: Cue | undefined;
  readonly version: number;
  readonly typed: boolean;
  /** What has changed in the document since. */
  since: ChangeDesc | undefined;
}

/** Whether one patch takes over from another as an edit does: on the same clock, and only if it compiles. */
const follows = (patch: OpenPatch, earlier: OpenPatch | undefined): boolean =>
  patch === earlier || (patch.provenance === 'served' && earlier?.provenance === 'served');

/** Compiles a document as it changes, decides when each change is heard, and keeps what the compiler said. */
export class LivePatch {
  /** Errors first, then in the order of the text. */
  readonly problems = signal<readonly Diagnostic[]>([]);
  /** As `problems`, but with no pause, and with the text that they are in. */
  readonly checked = signal<Checked | undefined>(undefined);
  /** Whether the compiler has answered yet. */
  readonly compiled = signal(false);
  readonly compiling = signal(false);
  /** The file that the compiler is reading. */
  readonly progress = signal<Progress | undefined>(undefined);
  /** The program that the player was given last. */
  readonly loaded = signal<Loaded | undefined>(undefined);
  /** Maps places in its text to the document's. There is none while the two are the same. */
  readonly sinceLoaded = signal<ChangeDesc | undefined>(undefined);
  /** What that program is waiting for. */
  readonly awaited = computed((): Cue => {
    const job = this.loadedJob.value;
    return job?.cue && this.player.version.value < job.version ? job.cue : 'now';
  });
  /** Whether there is typing that only `apply` will play. */
  readonly unapplied = computed(
    () => !this.sent.value || !isSameDocument(this.doc.contents.value, this.sent.value),
  );
  /** Counts the calls of `apply`. */
  readonly applications = signal(0);

  private readonly loadedJob = signal<Job | undefined>(undefined);
  /** The last that was sent to be played. */
  private readonly sent = signal<Job | undefined>(undefined);
  /** The first is being compiled. Of the rest only the latest is kept, and the latest that is to be played. */
  private jobs: Job[] = [];
  private versions = 0;
  /** Reports the last warnings again, for the sample rate. */
  private reword: ((typed: boolean) => void) | undefined;
  private pause: ReturnType<typeof setTimeout> | undefined;

  /** Nothing is compiled until the document changes, or `start` is called. */
  constructor(
    readonly doc: OpenDocument,
    private readonly compile: (job: CompileJob) => void,
    private readonly player: ProgramPlayer,
    readonly timing = signal<Timing>({ trigger: 'typing', cue: 'now' }),
    /** Hertz. The warnings about detail are worded for it. */
    private readonly sampleRate?: ReadonlySignal<number>,
  ) {
    doc.listen((transaction) => this.follow(transaction));
    sampleRate?.subscribe(() => this.reword?.(false));
  }

  start(): void {
    this.submit('now');
  }

  /** Plays the text as it stands, on the cue that `timing` has, and ends a pause or a stop. */
  apply(): void {
    this.player.startWith(this.versions + 1, 'run');
    this.submit(this.timing.peek().cue);
    this.applications.value++;
  }

  setTiming(timing: Timing): void {
    this.timing.value = timing;
    const pending = this.unapplied.peek() ? timing.trigger === 'typing' : this.awaited.peek() !== 'now';
    if (pending) this.submit(timing.cue);
  }

  /** Moves a control of the loaded program, by its index, with no recompile. */
  move(index: number, values: readonly number[]): void {
    this.player.move(index, values);
  }

  private follow(transaction: Transaction): void {
    const { origin, changes, after, previous } = transaction;
    for (const job of [...this.jobs, this.loadedJob.peek()]) {
      if (job?.patch)
        job.since = job.text === after.text ? undefined : (job.since?.composeDesc(changes) ?? changes.desc);
    }
    if (origin === 'open')
      this.player.startWith(this.versions + 1, follows(this.doc.patch.peek(), previous) ? 'run' : 'restart');
    this.submit(this.cueFor(transaction), origin === 'typing');
    this.sinceLoaded.value = this.loadedJob.peek()?.since;
  }

  /** A drag or a tool plays at once, unless typing before it is still waiting. It then waits with that. */
  private cueFor({ origin, before }: Transaction): Cue | undefined {
    const [{ trigger, cue }, sent] = [this.timing.peek(), this.sent.peek()];
    if (origin === 'open') return 'now';
    if (origin === 'typing') return trigger === 'typing' ? cue : undefined;
    if (!sent || !isSameDocument(before, sent)) return undefined;
    return this.jobs.includes(sent) ? sent.cue : this.awaited.peek();
  }

  private submit(cue: Cue | undefined, typed = false): void {
    const { doc } = this;
    const job = this.enqueue({ ...doc.contents.peek(), patch: doc.patch.peek(), cue, typed });
    clearTimeout(this.pause);
    if (cue) this.sent.value = job;
  }

  private enqueue(given: Omit<Job, 'version' | 'since'>): Job {
    const job = { ...given, version: ++this.versions, since: undefined };
    this.jobs = [...this.jobs.filter(({ cue }, place) => place === 0 || (cue && !job.cue)), job];
    if (this.jobs.length === 1) this.send(job);
    this.compiling.value = true;
    return job;
  }

  private send(job: Job): void {
    const { text, files, cue, version } = job;
    this.compile({
      text,
      files,
      token: cue && this.player.tokenFor(cue, version),
      onProgress: (progress) => (this.progress.value = progress),
      onOutcome: (outcome) => {
        this.jobs.shift();
        if (this.jobs[0]) this.send(this.jobs[0]);
        batch(() => this.accept(outcome, job));
      },
    });
  }

  private accept({ text, program, problems, used }: Outcome, job: Job): void {
    try {
      if (program && job.cue) {
        this.player.load({ text, program, cue: job.cue, version: job.version, used });
        this.loadedJob.value = job;
        this.loaded.value = job.patch && { text, program };
        this.sinceLoaded.value = job.since;
      }
    } catch (error) {
      ({ problems } = failure(text, `This browser cannot run the patch: ${String(error)}`));
    }
    this.compiled.value = true;
    this.progress.value = undefined;
    this.compiling.value = this.jobs.length > 0;
    if (!job.patch) return;
    if (this.isCurrent(job)) {
      this.report(job, problems, job.typed);
      const hasNeeds = program?.needs.length && !problems.some(({ severity }) => severity === 'error');
      this.reword = hasNeeds ? (typed) => void this.reportForRate(job, program, typed) : undefined;
      if (this.sampleRate) this.reword?.(job.typed);
    }
    // A patch that opens with a mistake must not be shown over the figure of the one before.
    const playing = this.loadedJob.peek()?.patch;
    if (this.jobs.length === 0 && playing && !follows(job.patch, playing))
      this.enqueue({ text: '', files: job.files, patch: undefined, cue: 'now', typed: false });
  }

  private async reportForRate(job: Job, program: Program, typed: boolean): Promise<void> {
    const { reword } = this;
    // Offline, the warnings stay as the compiler worded them.
    const part = await import('../library/drawing/sample-budget').catch(() => undefined);
    if (part && reword === this.reword && this.isCurrent(job))
      this.report(job, part.warningsAt(program, job.text, this.sampleRate!.peek()), typed);
  }

  private isCurrent(job: Job): boolean {
    return isSameDocument(job, this.doc.contents.peek());
  }

  private report({ text, files }: Job, problems: readonly Diagnostic[], typed: boolean): void {
    this.checked.value = { text, files, problems };
    const ranked = problems.toSorted((first, second) => first.severity.localeCompare(second.severity));
    clearTimeout(this.pause);
    if (typed && ranked.length > 0) this.pause = setTimeout(() => (this.problems.value = ranked), PAUSE);
    else this.problems.value = ranked;
  }
}
