import type { ReadonlySignal } from '@preact/signals';
import type { LivePatch } from '../../build/live-patch';
import type { OpenDocument } from '../../document/document';
import { draggablesOf } from '../../editor/controls/draggables';
import { withMoves, writeMoves } from '../../export/moves';
import type { PatchSetup } from '../../export/patch-source';
import { type ExportFormat, FORMATS } from '../../export/plan';
import type { ExportInput } from '../../export/protocol';
import type { Extent } from '../../export/sample-source';
import { toPosted } from '../../formats/blobs';
import { filesNamed } from '../../formats/files';
import { SAMPLE_RATES } from '../../graph/signal';
import type { Take } from './recorder';

/** A sound file that is playing in place of the patch. */
export interface PlayingFile {
  readonly file: File;
  /** What a worker can read of it. */
  readonly content: Blob;
  readonly info: { readonly sampleRate: number; readonly frames: number };
  readonly thirdIsBrightness: ReadonlySignal<boolean>;
}

/** Something that the page can export. */
export interface Exportable {
  readonly label: string;
  /** What its files are called, but for the extension. */
  readonly stem: () => string;
  readonly formats: readonly ExportFormat[];
  readonly extent?: Extent;
  readonly take?: Take;
  /** As it stands at the call, but with `drawn` for its text if that is given. There is none before a patch has compiled. */
  readonly input: (drawn?: string) => ExportInput | undefined;
}

export const titleOf = (doc: OpenDocument): string =>
  doc.label.peek().name?.replace(/\.xy$/i, '') ?? 'Bowditch';

/** The program that is playing. A slider may have been moved since it was compiled. */
function setupOf(patch: LivePatch): PatchSetup | undefined {
  const loaded = patch.loaded.peek();
  const draggables = draggablesOf(patch).filter(({ lock }) => !lock);
  const moves = draggables.flatMap(({ controls, values }) =>
    [...controls.keys()].map((index) => [index, values] as const),
  );
  return loaded && { program: loaded.program, moves, fit: true };
}

const ofPatch = (patch: LivePatch): Exportable => ({
  label: 'Patch',
  stem: () => titleOf(patch.doc),
  formats: FORMATS,
  input(drawn) {
    const setup = setupOf(patch);
    if (!setup) return undefined;
    const loaded = patch.loaded.peek()!;
    const text = drawn !== undefined && drawn !== loaded.text ? drawn : writeMoves(loaded, setup.moves);
    const { files } = withMoves(patch.doc.contents.peek(), loaded.program, setup.moves);
    return {
      kind: 'patch',
      setup,
      patch: { text, files: [...filesNamed(text, files)].map(([name, bytes]) => [name, toPosted(bytes)]) },
    };
  },
});

function ofSoundFile(openFile: PlayingFile | undefined, patch: LivePatch): Exportable | undefined {
  if (!openFile) return undefined;
  const { file, info } = openFile;
  // As on the screen, the patch sets the look, if the engine can run at the file's rate.
  const hasLook = info.sampleRate >= SAMPLE_RATES[0] && info.sampleRate <= SAMPLE_RATES[1];
  return {
    label: 'Sound file',
    stem: () => file.name.replace(/\.[^.]*$/, ''),
    formats: FORMATS,
    extent: { rate: info.sampleRate, frames: info.frames },
    input: () => ({
      kind: 'sound',
      file: openFile.content,
      thirdIsBrightness: openFile.thirdIsBrightness.peek(),
      look: hasLook ? setupOf(patch) : undefined,
    }),
  };
}

const ofTake = (take: Take): Exportable => ({
  label: `Take ${take.number}`,
  stem: () => `${take.title} take ${take.number}`,
  formats: ['wav', 'mp4', 'webm', 'gif'],
  extent: take,
  take,
  input: () => ({ kind: 'recording', recording: take }),
});

/** What is playing, and then the takes. */
export const exportablesOf = (
  patch: LivePatch,
  file: PlayingFile | undefined,
  takes: readonly Take[],
): Exportable[] => [ofSoundFile(file, patch) ?? ofPatch(patch), ...takes.map(ofTake)];
