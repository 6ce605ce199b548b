import { computed, signal } from '@preact/signals';
import type { Patch } from '../../build/live-patch';
import type { PatchDocument } from '../../formats/files';
import TEXT from './test-pattern.xy?raw';

/** Opens the test pattern, and keeps the patch that it replaced for going back to. */
export class TestPattern {
  private readonly kept = signal<{ readonly work: PatchDocument; readonly opening: number } | undefined>(
    undefined,
  );
  /** It stays true while the pattern is edited, until another patch is opened. */
  readonly showing = computed(() => this.kept.value?.opening === this.patch.openings.value);

  constructor(private readonly patch: Patch) {}

  show(): void {
    const work = { text: this.patch.text.peek(), files: this.patch.files.peek() };
    this.patch.open(TEXT);
    this.kept.value = { work, opening: this.patch.openings.peek() };
  }

  leave(): void {
    const work = this.kept.peek()?.work;
    if (work) this.patch.open(work.text, work.files);
  }
}
