import { computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import type { LivePatch } from '../../build/live-patch';
import { type Abilities, forecast } from '../../export/abilities';
import { sweepDrafts } from '../../export/drafts';
import { Exporter } from '../../export/exporter';
import { findAbilities } from '../../export/find-abilities';
import { ExportError, type Format, type Plan } from '../../export/plan';
import type { Playback } from '../../playback/playback';
import { type Form, planOf } from './form';
import { Recorder, type Take } from './recorder';
import { type Offer, offersOf, type PlayingFile } from './subjects';

const NOTHING = 'There is nothing to export until the patch has no mistakes.';

/** All that the export panel shows. It outlasts the panel, so that an export or a recording goes on without it. */
export class ExportState {
  readonly exporter = new Exporter();
  readonly recorder: Recorder;
  readonly offers: ReadonlySignal<readonly Offer[]>;
  /** The take that is chosen. With none it is whatever is playing. */
  readonly take = signal<Take | undefined>(undefined);
  readonly offer = computed(
    (): Offer => this.offers.value.find(({ take }) => take === this.take.value) ?? this.offers.value[0]!,
  );
  readonly wanted = signal<Format>('mp4');
  readonly format = computed((): Format =>
    this.offer.value.formats.includes(this.wanted.value) ? this.wanted.value : 'mp4',
  );
  private readonly forms = signal<Partial<Record<Format, Form>>>({ gif: { size: [480, 480] } });
  /** Unknown until the first answer to `checkBrowser`. */
  private readonly abilities = signal<Abilities | undefined>(undefined);
  private readonly forecast = computed(
    () => this.abilities.value && forecast(this.format.value, this.abilities.value),
  );
  private readonly saved = new WeakSet<Take>();

  constructor(
    private readonly patch: LivePatch,
    private readonly playback: Playback,
    file: ReadonlySignal<PlayingFile | undefined>,
  ) {
    const recorder = (this.recorder = new Recorder(playback.sinks));
    this.offers = computed(() => offersOf(patch, file.value, recorder.takes.value));
    recorder.takes.subscribe((takes) => (this.take.value = takes.at(-1)));
    effect(() => {
      if (playback.source.value)
        recorder.stop('A sound file took the patch’s place, so the recording ended there.');
    });
    // A time that suited one thing would cut another short.
    computed(() => this.offer.value.extent?.frames).subscribe(() => this.clearTimes());
    addEventListener('beforeunload', (event) => this.unsaved && event.preventDefault());
    void sweepDrafts();
  }

  get form(): Form {
    const form = this.forms.value[this.format.value] ?? {};
    return this.offer.value.take ? { ...form, rate: undefined } : form;
  }

  /** Why there can be no export as things stand. */
  get obstacle(): string | undefined {
    if (!this.offer.value.extent && !this.patch.loaded.value) return NOTHING;
    if (this.forecast.value?.obstacle) return this.forecast.value.obstacle;
    try {
      this.plan();
      return undefined;
    } catch (error) {
      if (error instanceof ExportError) return error.message;
      throw error;
    }
  }

  /** How the file will differ from what is asked for, in this browser. */
  get notice(): string | undefined {
    return this.forecast.value?.notice;
  }

  /** Finds out what the browser can export. The answer may change, as when a graphics driver recovers. */
  checkBrowser(): void {
    void findAbilities().then((abilities) => (this.abilities.value = abilities));
  }

  isSaved(take: Take): boolean {
    return this.saved.has(take);
  }

  /** Takes what went wrong off the screen's sign, once it has been seen in the panel. */
  dismissTroubles(): void {
    this.recorder.trouble.value = undefined;
    if (this.exporter.state.peek().kind === 'failed') this.exporter.cancel();
  }

  fill(changes: Form): void {
    this.forms.value = { ...this.forms.peek(), [this.format.peek()]: { ...this.form, ...changes } };
  }

  async export(title: string): Promise<void> {
    const { subject, stem, take } = this.offer.peek();
    const chosen = subject();
    const plan = this.plan();
    if (!chosen || !(await this.exporter.start(chosen, plan, stem(title)))) return;
    if (take && plan.start === 0 && Math.round(plan.seconds * take.rate) >= take.frames) this.saved.add(take);
  }

  private plan(): Plan {
    return planOf(this.format.value, this.form, this.offer.value.extent, this.now);
  }

  /** The clock of what is playing, which a sound file's last frame may put a little past its end. */
  private get now(): number {
    const { extent } = this.offer.peek();
    return Math.min(this.playback.seconds.peek(), extent ? extent.frames / extent.rate : Infinity);
  }

  private get unsaved(): boolean {
    const { recorder, exporter } = this;
    const busy = recorder.seconds.peek() !== undefined || exporter.state.peek().kind === 'working';
    return busy || recorder.takes.peek().some((take) => !this.saved.has(take));
  }

  private clearTimes(): void {
    const cleared = Object.entries(this.forms.peek()).map(([format, form]): [string, Form] => [
      format,
      { ...form, start: '', seconds: '' },
    ]);
    this.forms.value = Object.fromEntries(cleared);
  }
}
