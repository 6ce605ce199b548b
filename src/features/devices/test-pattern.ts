import { computed } from '@preact/signals';
import type { OpenDocument } from '../../document/document';
import { OpenPatch } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import TEXT from './test-pattern.xy?raw';

const NAME = 'Test pattern';

/** Opens the test pattern, and goes back to the patch that it replaced. */
export class TestPattern {
  /** It stays true while the pattern is edited, until it is saved or another patch is opened. */
  readonly showing = computed(() => this.doc.patch.value.isExample && this.doc.label.value.name === NAME);

  constructor(private readonly doc: OpenDocument) {}

  show(): void {
    this.doc.open(new OpenPatch({ text: TEXT, files: NO_FILES }, 'trial', { name: NAME }));
  }

  leave(): void {
    this.doc.goBack();
  }
}
