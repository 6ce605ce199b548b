import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { OpenDocument } from '../../document/document';
import { FIRST_PATCH } from '../../document/first-patch';

/** The open patch's name and whether it has changed, here and in the tab's title. The untouched first patch has the tagline. */
export function PatchName({ doc }: { doc: OpenDocument }): VNode {
  const changed = useComputed(() => doc.patch.value.changed.value).value;
  const name = useComputed(() => {
    const patch = doc.patch.value;
    const { name, savedAt } = patch.label.value;
    if (savedAt === undefined && !patch.changed.value && doc.text.value === FIRST_PATCH) return undefined;
    return (
      name ||
      (patch.provenance === 'link' && !patch.changed.value
        ? 'From a link'
        : patch.isExample
          ? 'Example'
          : 'Untitled')
    );
  }).value;
  useEffect(() => {
    document.title = name ? `${changed ? '• ' : ''}${name} – Bowditch` : 'Bowditch';
  }, [name, changed]);
  return (
    <p class={name ? 'patch-name' : 'tagline'} role="status" aria-label="Open patch">
      {name ? <bdi title={name}>{name}</bdi> : <span>Draw with sound</span>}
      {name && changed && <small> changed</small>}
    </p>
  );
}
