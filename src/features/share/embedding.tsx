import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { CopyField } from '../../ui/copy-field';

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

const escape = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The ways to put a patch in another page, as HTML. `link` is a whole share link. */
export function snippetsFor(link: URL, withCode: boolean): Record<'Frame' | 'Element', string> {
  const beside = (path: string): string => escape(new URL(path, link).href);
  const frame = beside(`embed.html${withCode ? '?code' : ''}${link.hash}`);
  return {
    Frame: `<iframe src="${frame}" title="Bowditch" width="400" height="520" style="border:0" loading="lazy" allow="screen-wake-lock"></iframe>`,
    Element:
      `<script src="${beside('bowditch-scope.js')}" defer></script>\n` +
      `<bowditch-scope link="${escape(link.href)}"${withCode ? ' code' : ''}></bowditch-scope>`,
  };
}
