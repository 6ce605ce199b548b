// The controls in a patch's other files. Each file is adjusted as if it were the patch, so nothing is written into another's text.
import { computed } from '@preact/signals';
import type { LivePatch } from '../../build/live-patch';
import { changesOf } from '../../document/changes';
import { editBetween } from '../../document/edit';
import { FileText } from '../file-text';
import type { Adjustable } from './draggables';

/** A live patch, as its files need it. */
export type WithFiles = Pick<LivePatch, 'doc' | 'loaded' | 'sinceLoaded' | 'move'>;

const made = new WeakMap<WithFiles, Map<string, Adjustable>>();

function adjust(patch: WithFiles, file: string): Adjustable {
  const doc = new FileText(patch.doc, file);
  const loaded = computed(() => {
    const program = patch.loaded.value?.program;
    const text = program?.texts?.get(file);
    return program && text !== undefined ? { program, text, file } : undefined;
  });
  const sinceLoaded = computed(() => {
    const [text, now] = [loaded.value?.text, doc.text.value];
    return text === undefined || text === now
      ? undefined
      : changesOf([editBetween(text, now)], text.length).desc;
  });
  return { doc, loaded, sinceLoaded, move: (index, values) => patch.move(index, values) };
}

/** One file of a patch or, with no `file`, the patch. It is the same object each time. */
export function fileOf(patch: WithFiles, file: string | undefined): Adjustable {
  if (file === undefined) return patch;
  const files = made.get(patch) ?? new Map<string, Adjustable>();
  made.set(patch, files);
  return files.get(file) ?? files.set(file, adjust(patch, file)).get(file)!;
}

/** The patch, and each file that has a control in the loaded program. Reading them subscribes to that. */
export function filesWithControls(patch: WithFiles): Adjustable[] {
  const files = patch.loaded.value?.program.controls.map(({ file }) => file) ?? [];
  return [...new Set([undefined, ...files])].map((file) => fileOf(patch, file));
}
