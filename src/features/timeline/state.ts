import { computed, effect, signal, untracked } from '@preact/signals';
import type { Packet } from '../../audio/packet';
import { Seeker, type SeekTrouble } from '../../playback/seeker';
import type { Workspace } from '../../ui/workspace';
import { BEATS_IN_BAR, findAgain, isPlaying, type Layout, layoutOf, placeOf, type Section } from './layout';
import type { Moved } from './rewrite';

const TROUBLES: Readonly<Record<SeekTrouble, string>> = {
  'too-far': 'That place is more than an hour into the piece, which is too far to work out.',
  failed: 'Seeking could not be started. Check the connection, then try again.',
};

/** A piece is over when it has been under −80 dB for this many seconds after its end, so that a tail rings out. */
const SILENCE = { level: 1e-4, seconds: 1 };

/** A dark beam may rest anywhere, as when the piece has been moved off the centre. */
function isSilent({ samples, heard }: Packet): boolean {
  const isDark = !samples.brightness.some(Boolean);
  return (heard ? [samples.left, samples.right] : [samples.x, samples.y]).every((channel) =>
    channel.every((sample) => Math.abs(sample - (isDark ? channel[0]! : 0)) < SILENCE.level),
  );
}

/** A section, and the layout that it is in. */
interface Chosen {
  readonly section: Section;
  readonly layout: Layout;
}

/** The timeline with no view: the playhead, seeking, the loop and the end of the piece. It lasts as long as the page. */
export class TimelineState {
  /** There is none while a sound file plays in place of the patch. */
  readonly layout = computed(() => {
    const loaded = this.workspace.patch.loaded.value;
    return loaded && !this.workspace.playback.source.value ? layoutOf(loaded) : undefined;
  });
  /** The bar of the patch that is being heard. */
  readonly bar = computed(() => {
    const { motion, packet } = this.workspace.playback;
    if (motion.value === 'stopped') return this.ended.value ? (this.layout.value?.end ?? 0) : 0;
    return (packet.value?.beat ?? 0) / BEATS_IN_BAR;
  });
  /** The bar that a seek is on its way to. */
  readonly target = computed(() => {
    const beat = this.seeker.target.value;
    return beat === undefined ? undefined : beat / BEATS_IN_BAR;
  });
  /** While the text lacks its section the loop rests, and it comes back with it. */
  readonly looped = computed(() => {
    const loop = this.loop.value;
    return loop?.layout === this.layout.value ? loop?.section : undefined;
  });
  /** A drag in progress, and the length that the timeline keeps meanwhile, so that it does not slide under the pointer. */
  readonly drag = signal<(Moved & { readonly length: number }) | undefined>(undefined);
  /** Whether it is shown in performance mode. */
  readonly wanted = signal(false);
  readonly seeker: Seeker;

  private readonly loop = signal<Chosen | undefined>(undefined);
  /** The section that was clicked last, which is the one to loop while the playhead is in it. */
  private clicked: Chosen | undefined;
  private readonly ended = signal(false);
  /** Samples since the end of the piece, or since the last sound after it. */
  private silent = 0;

  constructor(private readonly workspace: Workspace) {
    const { doc, playback, notice } = workspace;
    this.seeker = new Seeker(playback, (trouble) => {
      this.loop.value = undefined;
      notice.value = { tone: 'error', text: TROUBLES[trouble] };
    });
    let before: Layout | undefined;
    this.layout.subscribe((layout) => {
      this.follow(layout, before);
      before = layout;
    });
    effect(() => {
      const [loop, layout] = [this.loop.value, this.layout.value];
      untracked(() => this.sendLoop(loop?.layout === layout ? loop : undefined));
    });
    doc.listen(({ origin, previous }) => {
      const isReload = previous.provenance === 'served' && doc.patch.peek().provenance === 'served';
      if (origin === 'open' && !isReload) this.loop.value = this.clicked = undefined;
    });
    playback.sinks.add((packet) => this.watchForEnd(packet));
    playback.motion.subscribe((motion) => motion === 'stopped' || (this.ended.value = false));
    playback.rewinds.subscribe(() => (this.ended.value = false));
    playback.output.status.subscribe(({ state }) => {
      // Play was pressed in the silence before the stop.
      if (state === 'starting' && this.silent > 0) playback.act('restart');
    });
  }

  /** A loop goes along to the section that was clicked, or else to the outermost one there. */
  seek(bar: number, section?: Section): void {
    const [layout, loop] = [this.layout.peek()!, this.looped.peek()];
    this.seeker.seek(bar * BEATS_IN_BAR);
    this.clicked = section && { section, layout };
    if (!loop || (!section && bar >= loop.from && bar < loop.to)) return;
    const next = this.sectionAt(bar);
    this.loop.value = next && { section: next, layout };
  }

  toggleLoop(): void {
    const layout = this.layout.peek()!;
    if (this.looped.peek()) return void (this.loop.value = undefined);
    const bar = this.target.peek() ?? this.bar.peek();
    // Past the end, it is the last section.
    const playing = this.sectionAt(bar);
    const section = playing ?? layout.tracks[0]?.sections.at(-1);
    if (section && !playing) this.seek(section.from);
    this.loop.value = section && { section, layout };
  }

  /** Where the playhead is drawn, or will be once a seek has landed. */
  get place(): number {
    return placeOf(this.layout.peek()!, this.target.peek() ?? this.bar.peek());
  }

  private sectionAt(bar: number): Section | undefined {
    const [layout, clicked] = [this.layout.peek()!, this.clicked];
    const preferred = clicked && findAgain(clicked.section, clicked.layout, layout);
    const sections = layout.tracks.flatMap((track) => track.sections);
    return [...(preferred ? [preferred] : []), ...sections].find((each) => isPlaying(layout, each, bar));
  }

  private follow(layout: Layout | undefined, before: Layout | undefined): void {
    const { playback } = this.workspace;
    const loop = this.loop.peek();
    const section = loop && layout && findAgain(loop.section, loop.layout, layout);
    if (section) {
      this.loop.value = { section, layout };
      const hasMoved =
        loop.layout !== before || section.from !== loop.section.from || section.to !== loop.section.to;
      const isOutside = !isPlaying(layout, section, this.target.peek() ?? this.bar.peek());
      // A seek would end a stop.
      if (hasMoved && isOutside && playback.motion.peek() !== 'stopped')
        this.seeker.seek(section.from * BEATS_IN_BAR);
    }
    this.seeker.runAheadTo((layout?.length ?? 0) * BEATS_IN_BAR);
    // A patch that no longer has an end must not stay stopped at it.
    if (this.ended.peek() && layout?.end === undefined && !playback.source.peek()) playback.act('run');
  }

  private sendLoop(loop: Chosen | undefined): void {
    if (!loop) {
      this.seeker.setLoop(undefined);
      return;
    }
    const { section, layout } = loop;
    const { starts, loops, depth } = section.track.arrangement;
    const bar = this.target.peek() ?? this.bar.peek();
    // In a later lap, the first pass is the one that is playing.
    const own = loops ? starts.at(-1)! - starts[0]! : Infinity;
    const lap = depth > 0 && layout.wraps ? Math.min(own, layout.length) : own;
    const laps =
      lap < Infinity && isPlaying(layout, section, bar) ? Math.floor((bar - section.from) / lap) * lap : 0;
    this.seeker.setLoop({
      from: section.from * BEATS_IN_BAR,
      to: section.to * BEATS_IN_BAR,
      firstEnd: (section.to + laps) * BEATS_IN_BAR,
    });
  }

  private watchForEnd(packet: Packet): void {
    const { beat, samples, sampleRate } = packet;
    const { patch, playback } = this.workspace;
    const isPast = beat >= (this.layout.peek()?.end ?? Infinity) * BEATS_IN_BAR;
    const waits =
      playback.motion.peek() !== 'running' || this.target.peek() !== undefined || this.looped.peek();
    const isOver =
      isPast &&
      !waits &&
      isSilent(packet) &&
      // Someone may be about to play.
      !patch.loaded.peek()!.program.layout.inputs.some(({ clip }) => clip < 0);
    this.silent = isOver ? this.silent + samples.x.length : 0;
    if (this.silent < SILENCE.seconds * sampleRate) return;
    playback.act('stop');
    this.ended.value = true;
  }
}
