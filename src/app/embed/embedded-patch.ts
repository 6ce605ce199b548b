import { batch, computed, signal } from '@preact/signals';
import type { LivePatch } from '../../editor/manipulation/gesture';
import { breakdown, type Checked } from '../../editor/outcome';
import { filesNamed, NO_FILES, type Work } from '../../formats/work';
import type { Diagnostic } from '../../syntax/diagnostic';
import type { Program } from '../../wasm/program';
import type { Version } from '../patch';
import { compileInStudio } from './studio';

/** A figure's text, and what the shared compiler makes of it. Nothing of it is stored. */
export class EmbeddedPatch implements LivePatch {
  readonly text = signal('');
  readonly work = computed((): Work => ({
    text: this.text.value,
    files: filesNamed(this.text.value, this.files.value),
  }));
  readonly loaded = signal<Version | undefined>(undefined);
  readonly problems = signal<readonly Diagnostic[]>([]);
  readonly checked = signal<Checked | undefined>(undefined);
  readonly dragging = signal(false);
  readonly openings = signal(0);
  /** Resolves when what was last opened is playing, or has its problems. */
  opened = Promise.resolve();
  private readonly files = signal(NO_FILES);
  /** The work that was last sent to the compiler. */
  private sent: Work | undefined;
  private compiling: Promise<void> | undefined;

  constructor(private readonly play: (program: Program) => void) {}

  open({ text, files }: Work): void {
    this.openings.value++;
    batch(() => {
      this.files.value = files;
      this.text.value = text;
    });
    this.compile();
    this.opened = this.compiling ?? this.opened;
  }

  edit(text: string): void {
    this.text.value = text;
    this.compile();
  }

  adjust(text: string): void {
    this.edit(text);
  }

  private compile(): void {
    if (this.work.peek() !== this.sent) this.compiling ??= this.catchUp();
  }

  /** Of the texts that come while one is being compiled, only the last is. */
  private async catchUp(): Promise<void> {
    while (this.work.peek() !== this.sent) {
      const { text, program, problems } = await compileInStudio((this.sent = this.work.peek()));
      const trouble = program && this.load({ text, program });
      this.checked.value = { text, problems };
      if (text === this.text.peek()) this.problems.value = trouble ?? problems;
    }
    this.compiling = undefined;
  }

  private load(version: Version): readonly Diagnostic[] | undefined {
    try {
      this.play(version.program);
    } catch (error) {
      return breakdown(version.text, `This browser cannot run the patch: ${String(error)}`).problems;
    }
    this.loaded.value = version;
    return undefined;
  }
}
