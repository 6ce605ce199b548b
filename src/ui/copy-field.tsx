import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import './copy-field.css';

/** Milliseconds that the button says that it has copied. */
const GLANCE = 2000;

interface Props {
  /** What the text is, in lower case. */
  readonly name: string;
  readonly text: string;
  readonly rows: number;
  readonly lit?: boolean;
}

/** Plain HTTP has no clipboard, and a browser may refuse it. The text is then selected for the user to copy. */
async function copy(field: HTMLTextAreaElement): Promise<'copied' | 'selected'> {
  try {
    await navigator.clipboard.writeText(field.value);
    return 'copied';
  } catch {
    field.focus();
    return 'selected';
  }
}

export function CopyField({ name, text, rows, lit }: Props): VNode {
  const field = useRef<HTMLTextAreaElement>(null);
  const outcome = useSignal<'copied' | 'selected' | undefined>(undefined);
  const forget = (): void => void (outcome.value = undefined);
  useEffect(forget, [text]);
  useEffect(() => {
    const timer = outcome.value === 'copied' ? setTimeout(forget, GLANCE) : undefined;
    return () => clearTimeout(timer);
  }, [outcome.value]);
  const caption = outcome.value === 'copied' ? 'Copied' : 'Copy';

  return (
    <div class="copy-field">
      <textarea
        ref={field}
        aria-label={name}
        readOnly
        rows={rows}
        wrap={rows === 1 ? 'off' : 'soft'}
        spellcheck={false}
        value={text}
        onFocus={({ currentTarget }) => currentTarget.select()}
      />
      <button
        type="button"
        class={lit ? 'action lit' : 'action'}
        aria-label={`${caption} ${name}`}
        onClick={() => void copy(field.current!).then((result) => (outcome.value = result))}
      >
        {caption}
      </button>
      <p role="status" class={outcome.value === 'selected' ? 'hint' : 'copy-outcome'}>
        {outcome.value === 'copied' && `Copied the ${name}.`}
        {outcome.value === 'selected' &&
          `This page may not use the clipboard. The ${name} is selected: copy it yourself.`}
      </p>
    </div>
  );
}
