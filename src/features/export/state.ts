import { computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import type { LivePatch } from '../../build/live-patch';
import { type Abilities, forecast } from '../../export/abilities';
import { Exporter, findAbilities } from '../../export/exporter';
import { ExportError, type ExportFormat, type ExportPlan, type PatchTiming } from '../../export/plan';
import { sweepTempFiles } from '../../export/temp-files';
import type { ScreenHistory } from '../../playback/display';
import type { Playback } from '../../playback/playback';
import { type Exportable, exportablesOf, type PlayingFile, titleOf } from './exportables';
import { type Form, isOfNow, planOf } from './form';
import { Recorder, type Take } from './recorder';

const NOTHING = 'There is nothing to export until the patch has no mistakes.';

/** All that the export panel shows. It outlasts the panel, so that an export or a recording goes on without it. */
export class ExportState {
  readonly exporter = new Exporter();
  readonly recorder: Recorder;
  readonly exportables: ReadonlySignal<readonly Exportable[]>;
  /** The take that is chosen. With none it is whatever is playing. */
  readonly take = signal<Take | undefined>(undefined);
  readonly chosen = computed(
    (): Exportable =>
      this.exportables.value.find(({ take }) => take === this.take.value) ?? this.exportables.value[0]!,
  );
  readonly wanted = signal<ExportFormat>('mp4');
  readonly format = computed((): ExportFormat =>
    this.chosen.value.formats.includes(this.wanted.value) ? this.wanted.value : 'mp4',
  );
  private readonly forms = signal<Partial<Record<ExportFormat, Form>>>({ gif: { size: [480, 480] } });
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
    const recorder = (this.recorder = new Recorder(playback));
    this.exportables = computed(() => exportablesOf(patch, file.value, recorder.takes.value));
    // A take is chosen when it is made, and until something else is played or it has been exported.
    let newest = 0;
    recorder.takes.subscribe((takes) => {
      const made = takes.find(({ number }) => number > newest);
      newest = made?.number ?? newest;
      this.take.value = playback.source.peek() ? undefined : made;
    });
    for (const playing of [patch.doc.patch, playback.source])
      playing.subscribe(() => (this.take.value = undefined));
    effect(() => {
      if (playback.source.value)
        recorder.stop('A sound file took the patch’s place, so the recording ended there.');
    });
    // A time that suited one thing would cut another short.
    computed(() => this.chosen.value.extent?.frames).subscribe(() => this.clearTimes());
    addEventListener('beforeunload', (event) => this.unsaved && event.preventDefault());
    void sweepTempFiles();
  }

  get form(): Form {
    const form = this.forms.value[this.format.value] ?? {};
    return {
      ...form,
      ...(this.chosen.value.take && { rate: undefined }),
      ...(form.channels === 'heard' && !this.mayHear && { channels: undefined }),
    };
  }

  get timing(): PatchTiming {
    const rate = this.playback.output.sampleRate.value;
    return { rate, seconds: this.patch.loaded.value?.program.timeline?.seconds };
  }

  /** Whether what is chosen may have sound that is not drawn. */
  get mayHear(): boolean {
    const { take, extent } = this.chosen.value;
    return take ? take.heard : !extent && this.patch.loaded.value?.program.heard === true;
  }

  /** Why there can be no export as things stand. */
  get obstacle(): string | undefined {
    if (!this.chosen.value.extent && !this.patch.loaded.value) return NOTHING;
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

  /** Takes what went wrong off the screen's indicator, once it has been seen in the panel. */
  dismissTroubles(): void {
    this.recorder.trouble.value = undefined;
    if (this.exporter.state.peek().kind === 'failed') this.exporter.cancel();
  }

  fill(changes: Form): void {
    this.forms.value = { ...this.forms.peek(), [this.format.peek()]: { ...this.form, ...changes } };
  }

  record(): void {
    void this.recorder.start(titleOf(this.patch.doc));
  }

  async export(): Promise<void> {
    if (this.exporter.state.peek().kind === 'working' || this.obstacle) return;
    const { input: inputOf, stem, take } = this.chosen.peek();
    const { history, playback } = this;
    // A picture holds the text that drew it, and an edit that was made during a pause has drawn nothing yet.
    const [input, plan] = [inputOf(history && playback.textOnScreen), this.plan()];
    const overrides = take ? undefined : playback.display.overrides.peek();
    if (!input || !(await this.exporter.start({ input, plan, overrides, history }, stem()))) return;
    if (!take) return;
    if (plan.start === 0 && Math.round(plan.seconds * take.rate) >= take.frames) this.saved.add(take);
    if (this.take.peek() === take) this.take.value = undefined;
  }

  private plan(): ExportPlan {
    return planOf(this.format.value, this.form, this.chosen.value.extent, this.timing, this.now);
  }

  /**
   * What a picture of now is drawn from. To play the patch again would lose what edits, controls and live inputs
   * have done to its state. A screen that is stopped has no picture, so the patch's first moment is used.
   */
  private get history(): ScreenHistory | undefined {
    const { motion, display } = this.playback;
    if (!isOfNow(this.format.peek(), this.form) || motion.peek() === 'stopped') return undefined;
    const history = display.history?.();
    return history?.chunks.length ? history : undefined;
  }

  /** The clock of what is playing, which a sound file's last frame may put a little past its end. */
  private get now(): number {
    const { extent } = this.chosen.peek();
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
