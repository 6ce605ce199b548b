// Random sequences of what a user does, carried out on the real document and library, and on a model of them.
import { signal } from '@preact/signals';
import * as fakes from 'fake-indexeddb';
import fc from 'fast-check';
import { openDB } from 'idb';
import { setImmediate } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { editBetween } from '../../../src/document/edit';
import { OpenPatch } from '../../../src/document/patch';
import { Gesture } from '../../../src/editor/controls/gesture';
import { importFiles } from '../../../src/features/file-import/import-files';
import { LibraryCommands } from '../../../src/features/library/commands';
import { Library } from '../../../src/features/library/library';
import { Database } from '../../../src/features/library/storage/database';
import type * as Stored from '../../../src/features/library/storage/format';
import { SavedPatches } from '../../../src/features/library/storage/saved-patches';
import { type Answer, type Contents, keyOf, Model, nameOf } from './model';

const NAMES = ['One', 'Two', 'Three'];
const DRAWINGS = ['logo.svg', 'star.svg'];
const startOf = (number: number): string => `size = slider(${number}, 0, 9999)`;
const decode = (bytes: Uint8Array | undefined): string => new TextDecoder().decode(bytes);

/** Its items are its own enumerable properties, as in a browser. */
function webStorage(): object {
  const items: Record<string, string> = Object.create({
    getItem: (key: string) => items[key] ?? null,
    setItem: (key: string, value: string) => (items[key] = value),
    removeItem: (key: string) => delete items[key],
  });
  return items;
}

/** One browser with empty storage, the tab that is open in it, and the model. */
class Session {
  readonly model = new Model({ contents: { text: startOf(0), files: {} }, title: 'First' });
  commands!: LibraryCommands;
  /** All the lines that were typed and the files that were dropped. Each is unlike any other. */
  readonly typed: string[] = [];
  readonly dropped: string[] = [];
  private count = 0;
  private channel!: { onmessage?: () => void };

  constructor() {
    const opened = (channel: object): unknown => (this.channel = channel);
    vi.stubGlobal('indexedDB', new fakes.IDBFactory());
    vi.stubGlobal('localStorage', webStorage());
    vi.stubGlobal('sessionStorage', webStorage());
    vi.stubGlobal('BroadcastChannel', function () {
      return opened({ postMessage: () => undefined });
    });
  }

  get doc() {
    return this.commands.doc;
  }

  get contents(): Contents {
    return this.model.patch.contents;
  }

  next(): number {
    return ++this.count;
  }

  async load(): Promise<void> {
    const fallback = new OpenPatch({ text: startOf(0), files: new Map() }, 'example', { name: 'First' });
    this.commands = new LibraryCommands(await Library.open({ fallback }), signal(undefined));
    this.model.reload();
  }

  write(text: string): void {
    this.doc.change({ origin: 'typing', edits: [editBetween(this.contents.text, text)], group: {} });
    this.model.change({ text });
  }

  type(): void {
    this.typed.push(`n${this.next()} = t`);
    this.write(`${this.contents.text}\n${this.typed.at(-1)}`);
  }

  async drop(name: string, contents: string): Promise<void> {
    const playSound = () => Promise.reject(new Error('No sound is dropped.'));
    const notice = await importFiles([new File([contents], name)], { doc: this.doc, playSound });
    expect(notice.tone).toBe('done');
  }

  async save(name: string, answer: Answer): Promise<void> {
    await this.commands.save(name);
    const { choices } = this.commands.notice.value!;
    expect(choices !== undefined).toBe(this.model.save(name, answer));
    choices?.[answer]?.();
  }

  /** One of the saved patches as the dialog lists it, and as the model has it. */
  async choose(pick: number) {
    const { saved } = this.model;
    if (saved.length === 0) return undefined;
    const expected = saved[pick % saved.length]!;
    await this.commands.library.refresh();
    return { expected, listed: this.commands.patches.value!.find(({ name }) => name === expected.name)! };
  }

  async rename(pick: number, to: string, by: Pick<LibraryCommands | SavedPatches, 'rename'>): Promise<void> {
    const chosen = await this.choose(pick);
    if (!chosen) return;
    await by.rename(chosen.listed, to);
    if (!this.model.named(to)) chosen.expected.name = to;
  }

  hearFromOtherTab(): void {
    this.channel.onmessage!();
  }
}

interface Choice {
  readonly pick: number;
  readonly name: string;
  readonly answer: Answer;
}

const otherTab = (): SavedPatches => new SavedPatches(new Database());

const ACTIONS: Record<string, (session: Session, choice: Choice) => unknown> = {
  type: (session) => session.type(),
  'erase a line with Backspace'({ doc, model, contents: { text } }) {
    const start = text.trimEnd().lastIndexOf('\n');
    if (start < 0) return;
    for (let end = text.length; end > start; end--)
      doc.change({ origin: 'typing', edits: [{ start: end - 1, end, text: '' }] });
    model.change({ text: text.slice(0, start) }, true);
  },
  'comment a drawing out or in'(session) {
    const { text } = session.contents;
    const toggled = text.replace(/^(\/\/ )?(?=svg)/m, (comment) => (comment ? '' : '// '));
    if (toggled !== text) session.write(toggled);
  },
  drag(session, { pick }) {
    const { doc, model, contents } = session;
    const gesture = Gesture.begin({
      doc,
      loaded: signal(undefined),
      sinceLoaded: signal(undefined),
      move() {},
    })!;
    const texts = [session.next(), session.next()].map((value) =>
      contents.text.replace(/.*/, startOf(value)),
    );
    for (const text of texts) gesture.write([editBetween(contents.text, text)]);
    // Sometimes undo comes before the pointer is up.
    model.change({ text: texts[1]! });
    if (pick === 0) for (const each of [doc, model]) each.travel('undo');
    gesture.end();
  },
  async 'drop a drawing'(session, { pick }) {
    const [name, { text, files }] = [DRAWINGS[pick % DRAWINGS.length]!, session.contents];
    const drawing = `<svg xmlns="http://www.w3.org/2000/svg"><circle r="${session.next()}"/></svg>`;
    const line = `svg("${name}")`;
    session.dropped.push(drawing);
    await session.drop(name, drawing);
    session.model.change({
      text: text.split('\n').includes(line) ? text : `${text.replace(/\n$/, '')}\n${line}\n`,
      files: { ...files, [name]: drawing },
    });
  },
  async 'drop a patch'(session) {
    const number = session.next();
    await session.drop(`file${number}.xy`, startOf(number));
    session.model.open({ contents: { text: startOf(number), files: {} }, title: `file${number}` });
  },
  'remove a file'({ commands, model, contents }) {
    const [first, ...rest] = Object.entries(contents.files);
    if (!first) return;
    commands.removeFiles(first[0], [first[0]]);
    model.change({ files: Object.fromEntries(rest) });
  },
  async open(session, { pick }) {
    const chosen = await session.choose(pick);
    if (!chosen) return;
    const { listed, expected } = chosen;
    await session.commands.open({ ...listed, origin: { name: listed.name, time: listed.time } });
    session.model.open({ contents: expected.contents, saved: { as: expected, version: expected.version } });
  },
  'Ctrl+S': (session, { name, answer }) => session.save(session.commands.savedVersion?.name ?? name, answer),
  'save as': (session, { name, answer }) => session.save(name, answer),
  undo: ({ doc, model }) => [doc, model].forEach((each) => each.travel('undo')),
  redo: ({ doc, model }) => [doc, model].forEach((each) => each.travel('redo')),
  'undo and redo'({ doc, model }) {
    for (const direction of ['undo', 'undo', 'redo'] as const)
      for (const each of [doc, model]) each.travel(direction);
  },
  rename: (session, { pick, name }) => session.rename(pick, name, session.commands),
  async 'rename in another tab'(session, { pick, name }) {
    await session.rename(pick, name, otherTab());
    session.hearFromOtherTab();
  },
  async 'rename while the tab is closed'(session, { pick, name }) {
    await session.rename(pick, name, otherTab());
    await session.load();
  },
  async delete(session, { pick }) {
    const chosen = await session.choose(pick);
    if (!chosen) return;
    await session.commands.remove(chosen.listed);
    session.model.saved = session.model.saved.filter((saved) => saved !== chosen.expected);
  },
  reload: (session) => session.load(),
  async 'type, and reload before IndexedDB has it'(session) {
    session.commands.library.database.write = () => new Promise(() => undefined);
    session.type();
    await session.load();
  },
  async 'reload, then type and save before the files have been read'(session, { name, answer }) {
    await session.load();
    session.type();
    await session.save(name, answer);
  },
};

/** Counts the library's transactions, and returns what waits until there are none. */
function watchDatabase(): () => Promise<void> {
  let open = 0;
  for (const method of ['read', 'write'] as const) {
    const run = Database.prototype[method] as (task: unknown) => Promise<unknown>;
    vi.spyOn(Database.prototype, method).mockImplementation(function (this: Database, task: unknown) {
      open++;
      return run.call(this, task).finally(() => open--);
    });
  }
  return async () => {
    do await setImmediate();
    while (open > 0);
  };
}

function checkEditor({ doc, model }: Session): void {
  const { text, files } = doc.contents.value;
  const { contents, saved } = model.patch;
  expect({
    name: doc.label.value.name,
    text,
    files: Object.fromEntries([...files].map(([name, bytes]) => [name, decode(bytes)])),
  }).toEqual({ name: nameOf(model.patch), ...contents });
  if (!saved) return;
  const isSaved = model.saved.includes(saved.as) && keyOf(saved.as.contents) === keyOf(contents);
  expect(doc.patch.value.changed.value).toBe(!isSaved);
}

/** It reads IndexedDB itself, since the library would find a file that was only in memory. */
async function checkStorage({ commands, model, typed, dropped }: Session): Promise<void> {
  const database = await openDB('bowditch');
  const [ids, bytes] = [await database.getAllKeys('files'), await database.getAll('files')];
  const contentsOf = ({ text, files = {} }: Stored.Contents): Contents => ({
    text,
    files: Object.fromEntries(
      Object.entries(files).map(([name, { id }]) => [name, decode(bytes[ids.indexOf(id)])]),
    ),
  });
  const patches: Stored.Saved[] = await database.getAll('patches');
  expect(Object.fromEntries(patches.map((patch) => [patch.name, contentsOf(patch)]))).toEqual(
    Object.fromEntries(model.saved.map(({ name, contents }) => [name, contents])),
  );

  const history = ((await database.getAll('history')) as Stored.Entry[]).map(contentsOf);
  expect(history.flatMap(({ text }) => text.split('\n'))).toEqual(expect.arrayContaining(typed));
  expect(history.flatMap(({ files }) => Object.values(files))).toEqual(expect.arrayContaining(dropped));

  await Promise.all([commands.library.refresh(), commands.readHistory()]);
  for (const entry of commands.entries.value!) {
    const alike = model.seen.filter(({ contents }) => keyOf(contents) === keyOf(contentsOf(entry)));
    // An entry of a deleted patch has whichever name that had at the time.
    if (alike.some(({ saved }) => saved && !model.saved.includes(saved.as))) continue;
    expect(alike.map(nameOf)).toContain(entry.origin?.name ?? entry.title);
  }
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

test('no sequence of typing, dragging, opening, dropping, saving, renaming, undoing and reloading loses or mixes up a text, a file or a name', async () => {
  for (const [name, value] of Object.entries(fakes)) if (name.startsWith('IDB')) vi.stubGlobal(name, value);
  vi.stubGlobal('addEventListener', () => undefined);
  let now = 1e12;
  vi.spyOn(Date, 'now').mockImplementation(() => now++);
  const settled = watchDatabase();

  const step = fc.record({
    action: fc.constantFrom(...Object.keys(ACTIONS), 'type', 'open', 'save as'),
    pick: fc.nat(5),
    name: fc.constantFrom(...NAMES),
    answer: fc.constantFrom<Answer>('Keep both', 'Replace', 'nothing'),
  });
  const property = fc.asyncProperty(fc.array(step, { maxLength: 36, size: 'max' }), async (steps) => {
    const session = new Session();
    const { model } = session;
    await settled();
    await session.load();
    await settled();
    for (const { action, ...choice } of steps) {
      model.seen.push({ ...model.patch });
      await ACTIONS[action]!(session, choice);
      await settled();
      checkEditor(session);
    }
    model.seen.push({ ...model.patch });
    await checkStorage(session);
  });
  await fc.assert(property, {
    seed: 1,
    numRuns: 400,
    includeErrorInReport: true,
  });
});
