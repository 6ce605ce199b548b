import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { OpenDocument } from '../../document/document';
import { OpenPatch } from '../../document/patch';
import { INK } from '../../editor/appearance';
import { highlight } from '../../editor/highlight';
import { CHAPTERS, type ReferenceItem } from '../../editor/services/reference/entries';
import { search } from '../../editor/services/reference/search';
import { NO_FILES } from '../../formats/files';
import { BUILTINS } from '../../library';
import { Icon } from '../../ui/icons';
import { onEscape, type PanelProps } from '../../ui/panel';
import './reference.css';

export function Reference({ doc, onClose }: PanelProps): VNode {
  const query = useSignal('');
  const field = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLDivElement>(null);

  // On a touch screen the focus would bring up a keyboard over what there is to read.
  useLayoutEffect(() => {
    if (matchMedia('(pointer: fine)').matches) field.current?.focus();
  }, []);
  useLayoutEffect(() => list.current?.scrollTo(0, 0), [query.value]);

  const play = (text: string): void => doc.open(new OpenPatch({ text, files: NO_FILES }, 'trial'));
  const goBack = (): void => {
    doc.goBack();
    // The button is about to disappear, and the focus would be lost with it.
    list.current?.focus();
  };
  const show = (entry: ReferenceItem): VNode => (
    <ReferenceEntry key={entry.usage} entry={entry} onPlay={play} />
  );
  const found = query.value.trim() === '' ? undefined : search(query.value);

  return (
    <section class="reference" aria-label="Reference" onKeyDown={onEscape(onClose)}>
      <div class="reference-search">
        <input
          ref={field}
          type="search"
          aria-label="Search the reference"
          placeholder="Search: circle, echo, |>, dB…"
          autocapitalize="off"
          autocomplete="off"
          spellcheck={false}
          value={query.value}
          onInput={({ currentTarget }) => (query.value = currentTarget.value)}
        />
        <button type="button" class="tool" aria-label="Close the reference" title="Close" onClick={onClose}>
          <Icon name="close" />
        </button>
      </div>
      <div class="reference-list" ref={list} tabIndex={-1}>
        {!found && (
          <nav aria-label="Chapters">
            {CHAPTERS.map(({ title }, index) => (
              <button key={title} type="button" onClick={() => turnTo(list.current, index)}>
                {title}
              </button>
            ))}
          </nav>
        )}
        <p class="reference-count" role="status">
          {found && countOf(found, query.value.trim())}
        </p>
        {found?.map(show) ??
          CHAPTERS.map(({ title, entries }) => (
            <section key={title}>
              <h2 tabIndex={-1}>{title}</h2>
              {entries.map(show)}
            </section>
          ))}
      </div>
      <WayBack doc={doc} onBack={goBack} />
    </section>
  );
}

/** A component of its own, so that typing in the editor does not draw the whole list again. */
function WayBack({ doc, onBack }: { doc: OpenDocument; onBack: () => void }): VNode | null {
  const { isExample, provenance, wayBack } = doc.patch.value;
  if (!isExample || provenance !== 'trial' || !wayBack) return null;
  return (
    <button type="button" class="reference-back" onClick={onBack}>
      Back to your patch
    </button>
  );
}

function turnTo(list: HTMLElement | null, chapter: number): void {
  const heading = list?.querySelectorAll('h2')[chapter];
  heading?.focus({ preventScroll: true });
  list?.scrollTo(0, heading?.parentElement?.offsetTop ?? 0);
}

function countOf({ length }: readonly ReferenceItem[], query: string): string {
  if (length === 0) return `Nothing matches "${query}".`;
  return length === 1 ? '1 match' : `${length} matches`;
}

export function ReferenceEntry({
  entry,
  onPlay,
}: {
  entry: ReferenceItem;
  onPlay: (example: string) => void;
}): VNode {
  const { name, usage, summary, example, parameters } = entry;
  return (
    <article>
      <h3>
        <code>
          {parameters ? (
            <>
              <b>{name}</b>
              {usage.slice(name.length)}
            </>
          ) : (
            <b>{usage}</b>
          )}
        </code>
        {!parameters && <i>{name}</i>}
      </h3>
      <p>{summary}</p>
      {parameters?.[0] && <p class="reference-parameters">{parameters.join(' · ')}</p>}
      <button
        type="button"
        aria-label={`Play the example of ${name}: ${example}`}
        onClick={() => onPlay(example)}
      >
        <code>{example.split('\n').map(colour)}</code>
        <Icon name="play" />
      </button>
    </article>
  );
}

function colour(line: string): VNode {
  const { runs } = highlight(line, false, (word) => BUILTINS.has(word));
  return (
    <span>
      {runs.map(({ start, role }, run) => (
        <span key={start} style={{ color: INK[role] }}>
          {line.slice(start, runs[run + 1]?.start)}
        </span>
      ))}
    </span>
  );
}
