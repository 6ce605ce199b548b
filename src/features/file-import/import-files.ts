// What is done with files that are dropped or chosen together. If one is a patch, it opens. Each of the others then gets
// one outcome, and they are all carried out in one step of the document.
import type { OpenDocument } from '../../document/document';
import { OpenPatch, type PatchDocument } from '../../document/patch';
import { addDrawing, hasFigure } from '../../editor/controls/add-drawing';
import { bareName, filesMatching, NO_FILES, stringsIn } from '../../formats/files';
import { counted } from '../../formats/reader';
import { lineFor, lineThatPlays, useOf } from '../../formats/recognise';
import { hasCalls } from '../../formats/sniff';
import { FormatError } from '../../formats/text';
import { unpackDocument } from '../../link';
import type { Notice } from '../../ui/notice';
import { sequencesAmong, withFolders } from './folders';
import { type Dropped, faultOf, identify, pathsTo, readsAsPatch, readWhole } from './identify';
import { decide, ofKind, type Outcome, pathsReached } from './outcomes';

/** Files, and folders that have been dropped. */
type Given = readonly (File | FileSystemEntry)[];

/** What files are given to. */
export interface Recipients {
  readonly doc: OpenDocument;
  /** Rejects with FormatError. */
  readonly playSound: (file: File) => Promise<void>;
}

/** A folder's worth of files must not fill the page with their names. */
const MOST_LISTED = 8;

function list(files: readonly { dropped: Dropped }[]): string {
  const names = files.map(({ dropped }) => dropped.file.name);
  if (names.length > MOST_LISTED)
    names.splice(MOST_LISTED - 1, Infinity, `${names.length - MOST_LISTED + 1} more`);
  return new Intl.ListFormat('en-GB').format(names);
}

function naming<Result>({ file }: Dropped, reading: Promise<Result>): Promise<Result> {
  return reading.catch((error: unknown) => {
    throw new FormatError(`${file.name}: ${faultOf(error)}`);
  });
}

/** The files that could be the patch: the .xy files and zipped bundles, or failing those, whatever holds a patch. */
async function candidatesAmong(files: readonly Dropped[], isAlone: boolean): Promise<Dropped[]> {
  // One that cannot be read counts, so that its files do not go to another patch.
  const declared = files.filter(({ name, format, isBundle }) => !format && (isBundle || /\.xy$/i.test(name)));
  if (declared.length > 0) return declared;
  const found: Dropped[] = [];
  for (const dropped of files) {
    const { text, isBundle } = dropped;
    // "1.0" or "version = 2" is a patch only if it comes alone.
    const isLikely =
      text !== undefined && (isAlone || hasCalls(text) || files.some((other) => isNamedIn(text, other)));
    if (isBundle || (isLikely && (await readsAsPatch(text)))) found.push(dropped);
  }
  return found;
}

const isNamedIn = (text: string, dropped: Dropped): boolean => pathsTo(dropped, stringsIn(text)).length > 0;

async function readDocument(dropped: Dropped): Promise<PatchDocument> {
  if (dropped.fault !== undefined) throw new FormatError(dropped.fault);
  return dropped.text === undefined
    ? unpackDocument(await readWhole(dropped))
    : { text: dropped.text, files: NO_FILES };
}

/** The patch to open, if there is one. A file that the open patch names, or that another candidate does, is not it. */
async function findPatch(
  files: readonly Dropped[],
  open: PatchDocument,
): Promise<{ dropped: Dropped; document: PatchDocument } | undefined> {
  const reached = pathsReached(open, files);
  const unnamed = files.filter((dropped) => pathsTo(dropped, reached).length === 0);
  const found: { dropped: Dropped; document: PatchDocument }[] = [];
  for (const dropped of await candidatesAmong(unnamed, files.length === 1))
    found.push({ dropped, document: await naming(dropped, readDocument(dropped)) });
  const patches = found.filter(
    (each) => !found.some((other) => other !== each && isNamedIn(other.document.text, each.dropped)),
  );
  if (patches.length === 1 || found.length === 0) return patches[0];
  throw new FormatError(
    `Only one patch can be opened at a time, and here are ${list(patches.length > 0 ? patches : found)}.`,
  );
}

/** The first frame of each pattern, and what to call them all. */
function sequencesIn(outcomes: readonly Outcome[]): (Outcome & { kind: 'frame'; title: string })[] {
  const frames = ofKind(outcomes, 'frame');
  return [...new Set(frames.map(({ pattern }) => pattern))].map((pattern) => {
    const own = frames.filter((frame) => frame.pattern === pattern);
    return {
      ...own[0]!,
      title: `${own.length === 1 ? '1 frame' : `${counted(own.length)} frames`} of ${pattern}`,
    };
  });
}

/** Reads the files that the patch is to have. One that cannot be read changes its outcome. */
async function readFiles(
  decided: readonly Outcome[],
): Promise<{ files: Map<string, Uint8Array>; outcomes: Outcome[] }> {
  const [files, outcomes] = [new Map<string, Uint8Array>(), [...decided]];
  for (const [i, outcome] of decided.entries()) {
    const { dropped, kind } = outcome;
    if (kind !== 'named' && kind !== 'new' && kind !== 'frame') continue;
    try {
      const bytes = await readWhole(dropped);
      for (const name of kind === 'named' ? outcome.names : [kind === 'frame' ? outcome.name : dropped.name])
        files.set(name, bytes);
    } catch (error) {
      outcomes[i] = { dropped, kind: 'unreadable', fault: faultOf(error) };
    }
  }
  return { files, outcomes };
}

/** The sentence about some files, or none if there are none. */
const about = (files: readonly Outcome[], sentence: (names: string) => string): string[] =>
  files.length > 0 ? [sentence(list(files))] : [];

const NOT_DRAWN = 'Materials, textures and linked files are not drawn.';

/** `done` says what has been done. The rest of the notice says which files have been left out, and why. */
function report(done: readonly string[], outcomes: readonly Outcome[]): Notice {
  const [companions, strays, unreadable] = [
    ofKind(outcomes, 'companion'),
    ofKind(outcomes, 'stray'),
    ofKind(outcomes, 'unreadable'),
  ];
  const lead = done.length > 0 ? 'Left out ' : '';
  const faults = [...new Set(unreadable.map(({ fault }) => fault))];
  const refusal = (names: string): string =>
    strays.length === 1
      ? `${names}: This is not a patch, a sound or a drawing. If it is meant as a patch, end its name in .xy.`
      : `${names}: None of these is a patch, a sound or a drawing.`;
  const sentences = [
    ...done,
    ...about(companions, (names) => `${lead}${names}: ${NOT_DRAWN}`),
    ...about(strays, done.length > 0 ? (names) => `Left out ${names}.` : refusal),
    ...faults.map((fault) => `${lead}${list(unreadable.filter((each) => each.fault === fault))}: ${fault}`),
  ];
  return {
    tone: done.length === 0 ? 'error' : faults.length > 0 ? 'warning' : 'done',
    text: sentences.join(' '),
  };
}

/** The patch's text is left as its author wrote it, so a new file gets no line. */
async function openPatch(
  doc: OpenDocument,
  found: Dropped,
  document: PatchDocument,
  others: readonly Dropped[],
): Promise<Notice> {
  const { files, outcomes } = await readFiles(await decide(others, document));
  const contents = { text: document.text, files: new Map([...document.files, ...files]) };
  doc.open(new OpenPatch(contents, 'own', { name: bareName(found.file.name).replace(/\.[^.]*$/, '') }));
  const [named, unnamed] = [ofKind(outcomes, 'named'), ofKind(outcomes, 'new')];
  const opened = `Opened ${found.file.name}${named.length > 0 ? `, with ${list(named)}` : ''}.`;
  return report(
    [
      opened,
      ...sequencesIn(outcomes).map(({ title }) => `Gave it ${title}.`),
      ...about(unnamed, (names) => `Gave it ${names}, which it does not name yet.`),
    ],
    outcomes,
  );
}

async function addToPatch(doc: OpenDocument, decided: readonly Outcome[]): Promise<Notice> {
  const { files, outcomes } = await readFiles(decided);
  const added = ofKind(outcomes, 'new');
  // A song that took turns with a figure would be chopped at the rate of the cycle.
  const isDrawn = hasFigure(doc.text.peek()) || added.length > 1;
  const lines: string[] = [];
  for (const { format, dropped } of added) {
    const line = await lineThatPlays(format, dropped.name, files.get(dropped.name)!);
    lines.push(isDrawn && useOf(format) === 'song' ? `hear(${line})` : line);
    // It is left for the user to turn on, since a sound of over six minutes would stop the whole patch.
    if (dropped.hasSound) lines.push(`// hear(${lineFor('sound', dropped.name)})`);
  }
  const sequences = sequencesIn(outcomes);
  // Frames are turned and scaled as one file of their kind would be.
  for (const { dropped, pattern, isNew } of sequences)
    if (isNew) lines.push(lineFor(dropped.format!, pattern).replace(/^\w+/, 'frames'));
  // A whole new set of frames takes the place of the old, which may have been longer.
  const replaced = sequencesAmong(ofKind(outcomes, 'frame').map(({ dropped }) => dropped)).flatMap(
    ({ pattern }) => filesMatching(pattern, doc.contents.peek().files.keys()),
  );
  doc.change({
    origin: 'tool',
    files: new Map([...replaced.map((name) => [name, undefined] as const), ...files]),
    edits: addDrawing(doc.text.peek(), lines),
  });
  // Someone who drops a PNG may have hoped for the patch that made it.
  const isBarePng = outcomes.length === 1 && added[0]?.format === 'png' && !lines[0]!.includes('time: t');
  const drawn = (names: string): string =>
    isBarePng
      ? `${names} has no patch inside, so its outlines are traced.`
      : `Added ${added.length > 1 ? 'lines' : 'a line'} for ${names}.`;
  return report(
    [
      ...about(added, drawn),
      ...about(
        added.filter(({ dropped }) => dropped.hasSound),
        (names) =>
          `To hear ${names}, take the // from before hear. To draw a video’s sound, use Open a sound file under Sound.`,
      ),
      ...sequences.map(({ title, isNew }) => `${isNew ? 'Added a line for' : 'Gave the patch'} ${title}.`),
      // Files that were not in a folder may only happen to be numbered.
      ...(sequences.some(({ isNew, dropped }) => isNew && !dropped.name.includes('/'))
        ? ['If they are not frames, undo, and drop them one at a time.']
        : []),
      ...about(ofKind(outcomes, 'named'), (names) => `Gave the patch ${names}.`),
    ],
    outcomes,
  );
}

async function carryOut(given: Given, { doc, playSound }: Recipients): Promise<Notice> {
  const files: Dropped[] = [];
  for (const file of await withFolders(given)) files.push(await identify(file));
  if (files.length === 0) throw new FormatError('There are no files in this folder.');

  const patch = await findPatch(files, doc.contents.peek());
  if (patch)
    return openPatch(
      doc,
      patch.dropped,
      patch.document,
      files.filter((each) => each !== patch.dropped),
    );

  const outcomes = await decide(files, doc.contents.peek());
  const [only, ...more] = outcomes.filter(
    ({ kind }) => kind === 'named' || kind === 'new' || kind === 'frame',
  );
  if (only?.kind !== 'new' || only.format !== 'sound' || more.length > 0) return addToPatch(doc, outcomes);
  await naming(only.dropped, playSound(only.dropped.file));
  return report([`Opened ${only.dropped.file.name}.`], outcomes);
}

/** Does what is meant by dropping or choosing these files, and says what became of each. After an error, nothing has changed. */
export async function importFiles(files: Given, recipients: Recipients): Promise<Notice> {
  try {
    return await carryOut(files, recipients);
  } catch (error) {
    const what = files.length === 1 ? files[0]!.name : 'These files';
    return {
      tone: 'error',
      text: error instanceof FormatError ? error.message : `${what} could not be opened: ${String(error)}`,
    };
  }
}
