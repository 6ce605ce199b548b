import { batch, computed, signal } from '@preact/signals';
import type { Version } from '../build/live-patch';
import { breakdown, type Checked } from '../build/protocol';
import type { LivePatch } from '../editor/controls/gesture';
import { filesNamed, NO_FILES, type PatchDocument } from '../formats/files';
import type { Diagnostic } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';
import { compileShared } from './shared-resources';

/** A figure's text, and what the shared compiler makes of it. Nothing of it is stored. */
export class EmbeddedPatch implements LivePatch {
  readonly text = signal('');
  readonly work = computed((): PatchDocument => ({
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
  private sent: PatchDocument | undefined;
  private compiling: Promise<void> | undefined;

  constructor(private readonly play: (program: Program) => void) {}

  open({ text, files }: PatchDocument): void {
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
      const { text, program, problems } = await compileShared((this.sent = this.work.peek()));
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
