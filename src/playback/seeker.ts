import { signal } from '@preact/signals';
import { ClipSender } from '../audio/clip-transfer';
import { type JumpCommand, Jumps, withPlaying } from '../audio/jumps';
import type { Packet } from '../audio/packet';
import type { Snapshot } from '../engine/engine';
import { type Loadable, toLoadable } from '../engine/loadable';
import type { Playback } from './playback';
import type { Purpose, SeekAnswer, SeekRequest } from './seek-search';

export type SeekWorker = Pick<Worker, 'postMessage' | 'terminate' | 'onmessage' | 'onerror'>;

/** Beats. */
export interface Loop {
  readonly from: number;
  readonly to: number;
  /** Where the first pass ends, if that is later than `to`, as in a later lap of a piece that repeats. */
  readonly firstEnd?: number;
}

export type SeekTrouble = 'too-far' | 'failed';

/**
 * A seek that is not over. `asked`: nothing has been sent to the engine. `rough`: the engine is there, or about to
 * be, with the wrong history. `chasing`: the exact state is being worked out for a beat that it has yet to reach.
 */
interface Seek {
  readonly beat: number;
  stage: 'asked' | 'rough' | 'chasing' | 'exact';
  /** Whether the worker has reached `beat`, so that what follows it is quick to find. */
  reached: boolean;
  /** The beat that is being chased, and how many seconds ahead it was put. */
  chased: number;
  lead: number;
  sent: JumpCommand | undefined;
}

/** Milliseconds without an edit before a loop's snapshot is renewed, and before the worker runs ahead. */
const QUIET = { loop: 100, ahead: 1000 };
/** Seconds. It doubles each time that the worker is too slow for it. */
const FIRST_LEAD = 0.15;

const startSeekWorker = (): SeekWorker =>
  new Worker(new URL('./seek.worker.ts', import.meta.url), { type: 'module' });

/**
 * Seeks and loops to the samples that playing from 0 would give. A worker plays the program up to the place, and the
 * engine jumps to its snapshot. If that is far and the tempo is steady, the engine goes there at once with fresh
 * state, and fades into the exact one when the worker has overtaken it.
 */
export class Seeker {
  /** The beat of a seek, until the screen shows it. */
  readonly target = signal<number | undefined>(undefined);
  /** Whether a seek or a loop has yet to get its exact state. */
  readonly working = signal(false);

  /** That of the jump which goes to the target. */
  private targetId = Infinity;
  private seeking: Seek | undefined;
  private loop: Loop | undefined;
  /** The loop that the engine has, and whether its snapshot is exact for the present program. */
  private looping: { readonly from: number; readonly sent: JumpCommand; exact: boolean } | undefined;
  /** The jump that ends a loop's first pass, while it is to come. */
  private firstPass: JumpCommand | undefined;
  private worker: SeekWorker | undefined;
  private clips = new ClipSender();
  /** What the worker has. There is none if the program or a control has changed since. */
  private program: Loadable | undefined;
  private readonly asked = new Map<Purpose, number>();
  private ids = 0;
  /** The last that the engine made, which is ahead of the screen. */
  private packet: Packet | undefined;
  private timers: ReturnType<typeof setTimeout>[] = [];
  /** The beat up to which checkpoints are worth making beforehand. */
  private end = 0;

  /** It lasts as long as the playback. */
  constructor(
    private readonly playback: Playback,
    private readonly onTrouble: (trouble: SeekTrouble) => void,
    private readonly startWorker = startSeekWorker,
  ) {
    playback.sinks.add((packet) => this.follow(packet));
    playback.packet.subscribe((shown) => {
      if (shown && shown.jumpId >= this.targetId) this.target.value = undefined;
    });
    playback.loaded.subscribe(() => this.renew());
    playback.rewinds.subscribe(() => this.dropSeek());
    playback.output.sampleRate.subscribe(() => {
      // The new engine has no jumps, and could not use the old snapshots.
      this.looping = undefined;
      if (this.seeking) this.seeking.sent = undefined;
      if (this.seeking && this.target.peek() !== undefined) this.seeking.stage = 'asked';
      else if (this.seeking) this.seeking.stage = 'rough';
      this.renew();
    });
  }

  /** It ends a stop, but not a pause. */
  seek(beat: number): void {
    if (this.seeking?.sent) this.send({ role: 'seek' });
    this.seeking = { beat, stage: 'asked', reached: false, chased: 0, lead: FIRST_LEAD, sent: undefined };
    this.target.value = beat;
    this.targetId = Infinity;
    this.search('seek', beat, true);
    this.report();
  }

  setLoop(loop: Loop | undefined): void {
    const before = this.loop;
    if (loop?.from === before?.from && loop?.to === before?.to) return;
    this.loop = loop;
    // A loop that has moved elsewhere must not catch the engine meanwhile, nor send it back to before its new start.
    const isApart = !loop || !before || loop.from > before.from || loop.to <= before.from;
    if (isApart && this.looping) {
      this.send({ role: 'loop' });
      if (this.firstPass) this.send({ role: 'seek' });
      this.looping = this.firstPass = undefined;
    }
    if (this.looping) this.looping.exact = false;
    if (loop) this.searchLoop();
    else this.cancel('loop');
    this.report();
  }

  /** Has the worker play up to a beat whenever the program has been left alone, so that the first seek is quick too. */
  runAheadTo(beat: number): void {
    this.end = beat;
  }

  private renew(): void {
    const { seeking, looping } = this;
    this.program = undefined;
    this.asked.clear();
    this.post({ kind: 'cancel' });
    // Until then the engine makes do: it loads each edit over the snapshots that it has.
    if (looping) looping.exact = false;
    if (seeking?.stage === 'chasing') seeking.stage = 'rough';
    if (seeking && seeking.stage !== 'exact') {
      seeking.reached = false;
      this.search('seek', seeking.beat, seeking.stage === 'asked');
    }
    this.timers.forEach(clearTimeout);
    this.timers = [
      setTimeout(() => this.asked.has('loop') || this.looping?.exact || this.searchLoop(), QUIET.loop),
      setTimeout(() => this.end > 0 && this.search('ahead', this.end, false), QUIET.ahead),
    ];
    this.report();
  }

  private searchLoop(): void {
    const { loop, looping } = this;
    if (!loop) return;
    // The old snapshot, with the edit loaded over it, is nearer the truth than a rough one.
    const fits = looping?.from === loop.from;
    if (fits && looping.sent.at !== loop.to)
      this.looping = { ...looping, sent: this.send({ ...looping.sent, at: loop.to }) };
    this.search('loop', loop.from, !fits);
  }

  private search(purpose: Purpose, beat: number, mayBeRough: boolean): void {
    const loaded = this.playback.loaded.peek();
    if (!loaded) return;
    this.worker ??= this.open();
    if (!this.program) {
      const transfer: Transferable[] = [];
      const program = this.clips.pack((this.program = toLoadable(loaded.program)), transfer);
      const sampleRate = this.playback.output.sampleRate.peek();
      this.post({ kind: 'program', program, moves: loaded.moves, sampleRate }, transfer);
    }
    // A control that has been moved may be the tempo's.
    const isAsWritten = [...loaded.moves].every(
      ([index, values]) => values.join() === loaded.program.controls[index]?.values.join(),
    );
    const bpm = mayBeRough && isAsWritten ? loaded.program.timeline?.bpm : undefined;
    this.asked.set(purpose, ++this.ids);
    this.post({ kind: 'search', purpose, id: this.ids, beat, bpm });
  }

  private cancel(purpose: Purpose): void {
    if (this.asked.delete(purpose)) this.post({ kind: 'cancel', purpose });
  }

  private receive({ id, snapshot, exact }: SeekAnswer): void {
    const [purpose] = [...this.asked].find(([, asked]) => asked === id) ?? [];
    if (!purpose) return;
    if (exact) this.asked.delete(purpose);
    if (!snapshot) {
      this.giveUp('too-far');
      return;
    }
    const whole = withPlaying(snapshot, () => ({ program: this.program }));
    if (purpose === 'seek') this.advanceSeek(this.seeking!, whole, exact);
    else this.sendLoop(this.loop!, whole, exact);
    this.report();
  }

  private sendLoop({ from, to, firstEnd = to }: Loop, snapshot: Snapshot, exact: boolean): void {
    const beat = this.packet?.beat ?? 0;
    if (!this.seeking && beat > to && beat < firstEnd && (!this.looping || this.firstPass))
      this.firstPass = this.send({ role: 'seek', snapshot, at: firstEnd });
    this.looping = { from, exact, sent: this.send({ role: 'loop', snapshot, at: to }) };
  }

  private advanceSeek(seek: Seek, snapshot: Snapshot, exact: boolean): void {
    const { playback } = this;
    if (seek.stage === 'asked') {
      seek.stage = exact ? 'exact' : 'rough';
      seek.sent = this.send({ role: 'seek', snapshot });
      this.firstPass = undefined;
      this.targetId = seek.sent.id;
      if (playback.motion.peek() === 'stopped') playback.act('run');
    } else if (seek.stage === 'rough') {
      seek.reached = true;
      this.chase(seek);
    } else if (this.packet!.beat > seek.chased) {
      seek.lead *= 2;
      seek.stage = 'rough';
      this.chase(seek);
    } else {
      seek.stage = 'exact';
      seek.sent = this.send({ role: 'seek', snapshot, at: seek.chased, inPlace: true });
    }
  }

  /** Asks for the exact state a little ahead of the engine, once that has landed and has the latest program. */
  private chase(seek: Seek): void {
    const { packet, playback, loop } = this;
    const { version, program } = playback.loaded.peek()!;
    const runs = playback.motion.peek() === 'running';
    if (!packet || seek.sent || (runs && packet.version < version)) return;
    seek.chased = packet.beat + (runs ? (seek.lead * (program.timeline?.bpm ?? 0)) / 60 : 0);
    // Past the end of a loop it would never come, and the next pass needs no help.
    seek.stage = loop && seek.chased >= loop.to ? 'exact' : 'chasing';
    if (seek.stage === 'chasing') this.search('seek', seek.chased, false);
  }

  private follow(packet: Packet): void {
    const { seeking, looping } = this;
    const hasMoved = packet.transferId !== (this.packet ?? packet).transferId;
    this.packet = packet;
    if (this.firstPass && packet.jumpId >= this.firstPass.id) this.firstPass = undefined;
    if (seeking?.sent && packet.jumpId >= seeking.sent.id) seeking.sent = undefined;
    // An engine that goes to another thread leaves its jumps behind.
    if (hasMoved)
      for (const jump of [seeking?.sent, this.firstPass, looping?.sent]) if (jump) this.send(jump);
    if (seeking?.stage === 'rough' && seeking.reached) this.chase(seeking);
    if (seeking?.stage !== 'exact' || seeking.sent) return;
    this.seeking = undefined;
    this.report();
  }

  private send(jump: Pick<JumpCommand, 'role'> & Partial<JumpCommand>): JumpCommand {
    const version = this.playback.loaded.peek()?.version ?? 0;
    const command: JumpCommand = { kind: 'jump', version, id: ++this.ids, ...jump };
    // The worklet is given a snapshot's memory, and a jump may have to be sent again.
    const snapshot = jump.snapshot && withPlaying(jump.snapshot, ({ bytes }) => ({ bytes: bytes.slice() }));
    this.playback.jump({ ...command, snapshot }, Jumps);
    return command;
  }

  /** The engine drops its own when it is stopped or restarted. */
  private dropSeek(): void {
    this.seeking = this.firstPass = this.target.value = undefined;
    this.cancel('seek');
    this.report();
  }

  private giveUp(trouble: SeekTrouble): void {
    const wasWanted = this.working.peek();
    this.setLoop(undefined);
    this.dropSeek();
    if (wasWanted) this.onTrouble(trouble);
  }

  private report(): void {
    this.working.value = this.seeking !== undefined || (this.loop !== undefined && !this.looping?.exact);
  }

  private post(request: SeekRequest, transfer: Transferable[] = []): void {
    this.worker?.postMessage(request, transfer);
  }

  private open(): SeekWorker {
    const worker = this.startWorker();
    this.clips = new ClipSender();
    worker.onmessage = ({ data }: MessageEvent<SeekAnswer>) => this.receive(data);
    worker.onerror = () => {
      worker.terminate();
      this.worker = this.program = undefined;
      this.giveUp('failed');
    };
    return worker;
  }
}
