import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { OpenDocument } from '../../document/document';
import type { Diagnostic } from '../../syntax/diagnostic';
import { titleOfPath } from '../../syntax/paths';
import './tab-strip.css';

/** The saved patches, of which a patch may hold copies. */
export interface SavedKits {
  names(): Promise<readonly string[]>;
  /** Whether a file is the copy of a saved patch, and differs from it. Asking subscribes to both. */
  differs(path: string): boolean;
  /** Puts the saved patch in the place of its copy. */
  update(path: string): void;
}

interface Props {
  readonly doc: OpenDocument;
  readonly active: ReadonlySignal<string | undefined>;
  readonly paths: ReadonlySignal<readonly string[]>;
  readonly problems: ReadonlySignal<readonly Diagnostic[]>;
  readonly saved: SavedKits | undefined;
  readonly onPick: (file: string | undefined, focus: boolean) => void;
}

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** A patch may use the saved version of itself. */
function labelOf(file: string | undefined, own: string): string {
  if (file === undefined) return own;
  const title = titleOfPath(file);
  return title === own ? `${title} (copy)` : title;
}

/** A patch with one file has no tabs. */
export function TabStrip({ doc, active, paths, problems, saved, onPick }: Props): VNode | null {
  const list = useRef<HTMLDivElement>(null);
  const [files, shown] = [[undefined, ...paths.value], active.value];
  useLayoutEffect(() => {
    const tab = list.current?.querySelector<HTMLElement>('[aria-selected=true]');
    if (tab) list.current!.scrollLeft = tab.offsetLeft - (list.current!.clientWidth - tab.offsetWidth) / 2;
  }, [shown]);
  if (files.length === 1) return null;

  const press = (event: KeyboardEvent): void => {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const next = (files.indexOf(shown) + step + files.length) % files.length;
    onPick(files[next], false);
    (list.current!.children[next] as HTMLElement).focus();
  };
  return (
    <div class="file-tabs">
      <div role="tablist" aria-label="Files" ref={list} onKeyDown={press}>
        {files.map((file) => {
          const severity = problems.value.find((problem) => problem.file === file)?.severity;
          return (
            <button
              key={file ?? ''}
              type="button"
              role="tab"
              aria-selected={file === shown}
              tabIndex={file === shown ? 0 : -1}
              // With the focus in the editor, a phone would open its keyboard.
              onClick={() => onPick(file, matchMedia('(pointer: fine)').matches)}
            >
              <bdi>{labelOf(file, doc.label.value.name ?? 'Patch')}</bdi>
              {severity && <span class={severity} role="img" aria-label={severity} />}
            </button>
          );
        })}
      </div>
      {shown !== undefined && saved?.differs(shown) && (
        <button
          type="button"
          class="link-button"
          title="This patch has its own copy, which differs from the saved patch."
          onClick={() => saved.update(shown)}
        >
          Take the saved version
        </button>
      )}
    </div>
  );
}
