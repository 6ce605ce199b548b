import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { folderOf } from '../../formats/files';
import { IconButton } from '../../ui/tool';
import { byName, type LibraryCommands } from './commands';
import type { Stored } from './library';
import { type Contents, type EntryKind, type HistoryEntry, refsIn, type Saved } from './storage/format';
import { MAX_NAME, tidyName } from './storage/saved-patches';

interface Props {
  readonly commands: LibraryCommands;
  readonly onOpen: (stored: Stored) => void;
}

/** A folder with more files than this is listed as one. */
const MOST_IN_FOLDER = 3;

/** Files by what to call them, in order. A folder of frames gets one title. */
function titled(names: Iterable<string>): [title: string, names: string[]][] {
  const folders = new Map<string, string[]>();
  for (const name of names) {
    const folder = folderOf(name);
    (folders.get(folder) ?? folders.set(folder, []).get(folder)!).push(name);
  }
  return [...folders]
    .flatMap(([folder, inside]): [string, string[]][] =>
      folder && inside.length > MOST_IN_FOLDER
        ? [[`${inside.length.toLocaleString('en')} files in ${folder}`, inside]]
        : inside.map((name) => [name, [name]]),
    )
    .sort(([, first], [, second]) => byName.compare(first[0]!, second[0]!));
}

function Card(props: {
  title: string;
  time: number;
  lines: string;
  contents: Contents;
  current: boolean;
  onClick: () => void;
}): VNode {
  const { title, time, lines, contents, current, onClick } = props;
  const isNamed = ([, [name]]: [string, string[]]): boolean =>
    contents.text.includes(`"${name!.replace(/\/.*/, '/')}`);
  // The line is cut short, so those that the text names come first.
  const files = titled(refsIn(contents).keys())
    .sort((first, second) => Number(isNamed(second)) - Number(isNamed(first)))
    .map(([name]) => name);
  return (
    <button type="button" class="library-card" aria-current={current} onClick={onClick}>
      <b>{title}</b> <time title={new Date(time).toLocaleString()}>{when(time)}</time> <code>{lines}</code>
      {files.length > 0 && <small>With {files.join(', ')}</small>}
    </button>
  );
}

/** Enter or leaving the field renames, and Escape does not. */
function NameField({ name, onDone }: { name: string; onDone: (name: string) => void }): VNode {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, []);
  return (
    <input
      ref={field}
      aria-label={`New name for ${name}`}
      maxLength={MAX_NAME}
      spellcheck={false}
      defaultValue={name}
      onBlur={({ currentTarget }) => onDone(tidyName(currentTarget.value) || name)}
      onKeyDown={(event) => {
        if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
        event.preventDefault();
        if (event.key === 'Escape') event.currentTarget.value = name;
        event.currentTarget.closest('ul')?.focus();
      }}
    />
  );
}

function SavedRow({ commands, onOpen, saved }: Props & { saved: Saved }): VNode {
  const { name, text, time } = saved;
  const renaming = useSignal(false);
  const rename = (to: string): void => {
    renaming.value = false;
    if (to !== name) void commands.rename(saved, to);
  };
  if (renaming.value)
    return (
      <li>
        <NameField name={name} onDone={rename} />
      </li>
    );
  const current = commands.savedVersion?.name === name;
  return (
    <li>
      <Card
        title={name}
        time={time}
        lines={excerpt(text)}
        contents={saved}
        current={current}
        onClick={() => onOpen({ text, files: saved.files, origin: { name, time } })}
      />
      <IconButton name="rename" label={`Rename ${name}`} onClick={() => (renaming.value = true)} />
      <IconButton name="delete" label={`Delete ${name}`} onClick={() => void commands.remove(saved)} />
    </li>
  );
}

export function SavedList(props: Props): VNode {
  const patches = props.commands.patches.value;
  return (
    <div class="library-list">
      {patches?.length === 0 && (
        <p>Nothing is saved by name yet. Your latest texts are kept in the history.</p>
      )}
      <ul aria-label="Saved patches" tabIndex={-1}>
        {patches?.map((saved) => (
          <SavedRow key={saved.name} {...props} saved={saved} />
        ))}
      </ul>
    </div>
  );
}

export function HistoryList({ commands, onOpen }: Props): VNode {
  const entries = commands.entries.value;
  const now = commands.doc.text.value;
  return (
    <div class="library-list">
      {entries?.length === 0 && <p>Texts that you type, replace or erase will be listed here.</p>}
      <ul aria-label="History">
        {entries?.map((entry) => (
          <li key={entry.id}>
            <Card
              title={titleOf(entry)}
              time={entry.time}
              lines={excerpt(entry.text, now)}
              contents={entry}
              current={entry.text === now}
              onClick={() => onOpen(entry)}
            />
          </li>
        ))}
      </ul>
      {Boolean(entries?.length) && (
        <button type="button" class="link-button" onClick={() => commands.askToClearHistory()}>
          Clear the history
        </button>
      )}
    </div>
  );
}

/** The open patch's files that its text does not name. They stay until they are removed here. */
export function UnusedFiles({ commands }: Pick<Props, 'commands'>): VNode | null {
  const { contents, shared } = commands.doc;
  const names = [...contents.value.files.keys()].filter((name) => !shared.value.files.has(name));
  if (names.length === 0) return null;
  return (
    <div class="library-unused">
      <h3 id="library-unused">Files that this patch keeps but does not use</h3>
      <ul aria-labelledby="library-unused">
        {titled(names).map(([title, files]) => (
          <li key={title}>
            <bdi>{title}</bdi>
            <IconButton
              name="delete"
              label={`Remove ${title}`}
              onClick={() => commands.removeFiles(title, files)}
            />
          </li>
        ))}
      </ul>
    </div>
  );
}

const LINES = 2;
const LINE_LENGTH = 120;

const KIND_TITLES: Record<EntryKind, string> = {
  typed: 'Typed',
  checkpoint: 'While typing',
  opened: 'Opened',
  linked: 'From a link',
  overwritten: 'Saved over',
  deleted: 'Deleted',
};

function titleOf({ kind, origin, title }: HistoryEntry): string {
  const name = origin?.name ?? title;
  return typeof name === 'string' ? `${name} · ${KIND_TITLES[kind].toLowerCase()}` : KIND_TITLES[kind];
}

/** A few lines of a text. Versions of one patch start alike, so lines that `other` has are passed over. */
function excerpt(text: string, other = ''): string {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const shared = new Set(other.split('\n'));
  const start = Math.max(
    0,
    lines.findIndex((line) => !shared.has(line)),
  );
  return lines
    .slice(start, start + LINES)
    .map((line) => line.trim().slice(0, LINE_LENGTH))
    .join('\n');
}

/** The hour if it is today, and otherwise the day. */
function when(time: number): string {
  const [then, now] = [new Date(time), new Date()];
  if (then.toDateString() === now.toDateString()) return then.toLocaleTimeString([], { timeStyle: 'short' });
  const year = then.getFullYear() === now.getFullYear() ? undefined : 'numeric';
  return then.toLocaleDateString([], { day: 'numeric', month: 'short', year });
}
