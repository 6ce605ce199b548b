// Decides what becomes of each dropped file, given the patch that they are for.
import type { PatchDocument } from '../../document/patch';
import { filesMatching, filesNamed, isPattern, pathsNamed } from '../../formats/files';
import { pathsMentioned, pathsNeeded, useOf } from '../../formats/recognise';
import type { FormatName } from '../../formats/records';
import { isSourceName, pathFrom } from '../../syntax/paths';
import { sequencesAmong } from './folders';
import { type Dropped, pathsTo, readWhole } from './identify';

export type Outcome = { readonly dropped: Dropped } &
  /** The patch, or a model of its, asks for the file by these names. */
  (
    | { readonly kind: 'named'; readonly names: readonly string[] }
    /** A drawing or a sound that the patch does not name yet. */
    | { readonly kind: 'new'; readonly format: FormatName }
    /** One of the numbered files that a pattern stands for. */
    | { readonly kind: 'frame'; readonly name: string; readonly pattern: string; readonly isNew: boolean }
    /** Materials, a texture, or what a drawing links to. None is ever drawn. */
    | { readonly kind: 'companion' }
    /** Text that is not the patch. */
    | { readonly kind: 'stray' }
    | { readonly kind: 'unreadable'; readonly fault: string }
  );

export const ofKind = <Kind extends Outcome['kind']>(
  outcomes: readonly Outcome[],
  kind: Kind,
): (Outcome & { kind: Kind })[] =>
  outcomes.filter((outcome): outcome is Outcome & { kind: Kind } => outcome.kind === kind);

/** The paths that a patch names at any depth, once it has been given the dropped texts that it names. */
export function pathsReached({ text, files }: PatchDocument, dropped: readonly Dropped[]): string[] {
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

export async function decide(files: readonly Dropped[], patch: PatchDocument): Promise<Outcome[]> {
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

  const [seen, hasModel] = [new Set<string>(), uses.includes('mesh')];
  const outcomes = files.map((dropped, i): Outcome => {
    const { name, format, fault } = dropped;
    if (seen.size === seen.add(name).size)
      return { dropped, kind: 'unreadable', fault: 'Another of these files has the same name.' };
    const names = pathsTo(dropped, strings);
    // A bundle may have brought an older copy, in a folder, and the reader would find that first.
    if (pathsTo(dropped, needed).length > 0) names.push(name, ...pathsTo(dropped, patch.files.keys()));
    if (names.length > 0) return { dropped, kind: 'named', names };
    const isTexture = uses[i] === 'picture' && hasModel;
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
  return withFrames(outcomes, strings.filter(isPattern));
}

/** Finds the frames among the files: those that the patch's patterns ask for, and sets that are new to it. */
function withFrames(outcomes: readonly Outcome[], patterns: readonly string[]): Outcome[] {
  const frames = new Map<Dropped, Outcome>();
  const drawings = outcomes.filter(
    ({ kind, dropped }) => dropped.format && (kind === 'new' || kind === 'named'),
  );
  const byName = new Map(drawings.map(({ dropped }) => [dropped.name, dropped]));
  for (const pattern of patterns) {
    for (const name of filesMatching(pattern, byName.keys())) {
      const dropped = byName.get(name)!;
      frames.set(dropped, { dropped, kind: 'frame', name, pattern, isNew: false });
    }
  }
  const others = ofKind(outcomes, 'new').flatMap(({ dropped }) => (frames.has(dropped) ? [] : dropped));
  for (const { pattern, names } of sequencesAmong(others)) {
    for (const [dropped, name] of names)
      frames.set(dropped, { dropped, kind: 'frame', name, pattern, isNew: !patterns.includes(pattern) });
  }
  return outcomes.map((outcome) => frames.get(outcome.dropped) ?? outcome);
}
