import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { CopyField } from '../../ui/copy-field';
import { snippetsFor } from './snippets';

export function Embedding({ link }: { link: URL }): VNode {
  const way = useSignal<'Frame' | 'Element'>('Frame');
  const withCode = useSignal(false);
  return (
    <>
      <h3>In your own page</h3>
      <div class="share-ways">
        <div class="chips" role="group" aria-label="Way to embed">
          {(['Frame', 'Element'] as const).map((name) => (
            <button
              key={name}
              type="button"
              aria-pressed={way.value === name}
              onClick={() => (way.value = name)}
            >
              {name}
            </button>
          ))}
        </div>
        <label>
          <input
            type="checkbox"
            checked={withCode}
            onChange={({ currentTarget }) => (withCode.value = currentTarget.checked)}
          />
          Show the code
        </label>
      </div>
      <CopyField name="HTML" text={snippetsFor(link, withCode.value)[way.value]} rows={3} />
    </>
  );
}
