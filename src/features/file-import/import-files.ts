// What is done with files that are dropped or chosen together. If one is a patch, it opens. Each of the others then gets
// one outcome, and they are all carried out in one step of the document.
import type { OpenDocument } from '../../document/document';
import { OpenPatch, type PatchDocument } from '../../document/patch';
import { addDrawing, hasFigure } from '../../editor/controls/add-drawing';
import { filesNamed, NO_FILES, pathsNamed, stringsIn } from '../../formats/files';
import { lineFor, pathsMentioned, pathsNeeded, useOf } from '../../formats/recognise';
import type { FormatName } from '../../formats/records';
import { hasCalls } from '../../formats/sniff';
import { FormatError } from '../../formats/text';
import { unpackDocument } from '../../link';
import { isSourceName, pathFrom } from '../../syntax/paths';
import type { Notice } from '../../ui/notice';
import { type Dropped, faultOf, identify, pathsTo, readsAsPatch, readWhole } from './identify';

/** What files are given to. */
export interface Recipients {
  readonly doc: OpenDocument;
  /** Rejects with FormatError. */
  readonly playSound: (file: File) => Promise<void>;
}

type Outcome = { readonly dropped: Dropped } &
  /** The patch, or a model of its, asks for the file by these names. */
  (
    | { readonly kind: 'named'; readonly names: readonly string[] }
    /** A drawing or a sound that the patch does not name yet. */
    | { readonly kind: 'new'; readonly format: FormatName }
    /** Materials, a texture, or what a drawing links to. None is ever drawn. */
    | { readonly kind: 'companion' }
    /** Text that is not the patch. */
    | { readonly kind: 'stray' }
    | { readonly kind: 'unreadable'; readonly fault: string }
  );

const ofKind = <Kind extends Outcome['kind']>(
  outcomes: readonly Outcome[],
  kind: Kind,
): (Outcome & { kind: Kind })[] =>
  outcomes.filter((outcome): outcome is Outcome & { kind: Kind } => outcome.kind === kind);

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

/** The paths that a patch names at any depth, once it has been given the dropped texts that it names. */
function pathsReached({ text, files }: PatchDocument, dropped: readonly Dropped[]): string[] {
  const all = new Map(files);
  const given = new Set<string>();
  for (;;) {
    // A dropped patch.xy is a patch to open, and not a new copy of a saved one.
    const named = [...pathsNamed(text, all)].filter((path) => !path.endsWith('/patch.xy'));
    const paths = [...new Set(named.map((path) => (isSourceName(path) ? pathFrom('', path) : path)))];
    const { size } = given;
    for (const each of dropped) {
      for (const path of each.text === undefined ? [] : pathsTo(each, paths)) {
        if (!given.has(path)) all.set(path, new TextEncoder().encode(each.text));
        given.add(path);
      }
    }
    if (given.size === size) return paths;
  }
}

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

/** What becomes of each file, given the patch that they are for. */
async function decide(files: readonly Dropped[], patch: PatchDocument): Promise<Outcome[]> {
  const uses = files.map(({ format }) => format && useOf(format));
  // A text may be a model's materials, which name its textures.
  const linking = files.filter(
    ({ text }, i) => text !== undefined || uses[i] === 'mesh' || uses[i] === 'svg',
  );
  const contents = [...filesNamed(patch.text, patch.files).values()];
  for (const dropped of linking) contents.push(await readWhole(dropped).catch(() => new Uint8Array()));
  const [strings, needed, mentioned] = [
    pathsReached(patch, files),
    contents.flatMap(pathsNeeded),
    contents.flatMap(pathsMentioned),
  ];

  return files.map((dropped, i): Outcome => {
    const { name, format, fault } = dropped;
    if (files.findIndex((other) => other.name === name) < i)
      return { dropped, kind: 'unreadable', fault: 'Another of these files has the same name.' };
    const names = pathsTo(dropped, strings);
    // A bundle may have brought an older copy, in a folder, and the reader would find that first.
    if (pathsTo(dropped, needed).length > 0) names.push(name, ...pathsTo(dropped, patch.files.keys()));
    if (names.length > 0) return { dropped, kind: 'named', names };
    const isTexture = uses[i] === 'picture' && uses.includes('mesh');
    // A drawing that another links to is still a drawing, and so is a picture that is dropped by itself.
    const isLinked =
      uses[i] !== 'svg' &&
      uses[i] !== 'mesh' &&
      (!format || files.length > 1) &&
      pathsTo(dropped, mentioned).length > 0;
    if (isTexture || isLinked || (!format && /\.mtl$/i.test(name))) return { dropped, kind: 'companion' };
    if (format) return { dropped, kind: 'new', format };
    return fault === undefined ? { dropped, kind: 'stray' } : { dropped, kind: 'unreadable', fault };
  });
}

/** Reads the files that the patch is to have. One that cannot be read changes its outcome. */
async function readFiles(
  decided: readonly Outcome[],
): Promise<{ files: Map<string, Uint8Array>; outcomes: Outcome[] }> {
  const [files, outcomes] = [new Map<string, Uint8Array>(), [...decided]];
  for (const [i, outcome] of decided.entries()) {
    const { dropped, kind } = outcome;
    if (kind !== 'named' && kind !== 'new') continue;
    try {
      const bytes = await readWhole(dropped);
      for (const name of kind === 'named' ? outcome.names : [dropped.name]) files.set(name, bytes);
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
  doc.open(new OpenPatch(contents, 'own', { name: found.file.name.replace(/\.[^.]*$/, '') }));
  const [named, unnamed] = [ofKind(outcomes, 'named'), ofKind(outcomes, 'new')];
  const opened = `Opened ${found.file.name}${named.length > 0 ? `, with ${list(named)}` : ''}.`;
  return report(
    [opened, ...about(unnamed, (names) => `Gave it ${names}, which it does not name yet.`)],
    outcomes,
  );
}

async function addToPatch(doc: OpenDocument, decided: readonly Outcome[]): Promise<Notice> {
  const { files, outcomes } = await readFiles(decided);
  const added = ofKind(outcomes, 'new');
  // A song that took turns with a figure would be chopped at the rate of the cycle.
  const isDrawn = hasFigure(doc.text.peek()) || added.length > 1;
  const lines = added.map(({ format, dropped }) => {
    const line = lineFor(format, dropped.name);
    return isDrawn && useOf(format) === 'song' ? `hear(${line})` : line;
  });
  doc.change({ origin: 'tool', files, edits: addDrawing(doc.text.peek(), lines) });
  // Someone who drops a PNG may have hoped for the patch that made it.
  const isBarePng = outcomes.length === 1 && added[0]?.format === 'png';
  const drawn = (names: string): string =>
    isBarePng
      ? `${names} has no patch inside, so its outlines are traced.`
      : `Added ${added.length > 1 ? 'lines' : 'a line'} for ${names}.`;
  return report(
    [...about(added, drawn), ...about(ofKind(outcomes, 'named'), (names) => `Gave the patch ${names}.`)],
    outcomes,
  );
}

async function carryOut(given: readonly File[], { doc, playSound }: Recipients): Promise<Notice> {
  const files: Dropped[] = [];
  for (const file of given) files.push(await identify(file));

  const patch = await findPatch(files, doc.contents.peek());
  if (patch)
    return openPatch(
      doc,
      patch.dropped,
      patch.document,
      files.filter((each) => each !== patch.dropped),
    );

  const outcomes = await decide(files, doc.contents.peek());
  const [only, ...more] = outcomes.filter(({ kind }) => kind === 'named' || kind === 'new');
  if (only?.kind !== 'new' || only.format !== 'sound' || more.length > 0) return addToPatch(doc, outcomes);
  await naming(only.dropped, playSound(only.dropped.file));
  return report([`Opened ${only.dropped.file.name}.`], outcomes);
}

/** Does what is meant by dropping or choosing these files, and says what became of each. After an error, nothing has changed. */
export async function importFiles(files: readonly File[], recipients: Recipients): Promise<Notice> {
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
