import type { ReadonlySignal } from '@preact/signals';
import type { LivePatch } from '../../build/live-patch';
import { draggablesOf } from '../../editor/controls/draggables';
import { writeMoves } from '../../export/moves';
import type { Performance } from '../../export/patch-source';
import { type Format, FORMATS } from '../../export/plan';
import type { Subject } from '../../export/protocol';
import type { Extent } from '../../export/sample-source';
import { filesNamed } from '../../formats/files';
import { SAMPLE_RATES } from '../../graph/signal';
import type { Take } from './recorder';

/** A sound file that is playing in place of the patch. */
export interface PlayingFile {
  readonly file: File;
  /** What a worker can read of it. */
  readonly content: Blob;
  readonly facts: { readonly sampleRate: number; readonly frames: number };
  readonly thirdIsBrightness: ReadonlySignal<boolean>;
}

/** Something that the page can export. */
export interface Offer {
  readonly label: string;
  /** What its files are called, given the patch's name. */
  readonly stem: (title: string) => string;
  readonly formats: readonly Format[];
  readonly extent?: Extent;
  readonly take?: Take;
  /** As it stands at the call. There is none before a patch has compiled. */
  readonly subject: () => Subject | undefined;
}

/** The program that is playing. A slider may have been moved since it was compiled. */
function performanceOf(patch: LivePatch): Performance | undefined {
  const loaded = patch.loaded.peek();
  const draggables = draggablesOf(patch).filter(({ lock }) => !lock);
  const moves = draggables.flatMap(({ controls, values }) =>
    [...controls.keys()].map((index) => [index, values] as const),
  );
  return loaded && { program: loaded.program, moves, fit: true };
}

const patchOffer = (patch: LivePatch): Offer => ({
  label: 'Patch',
  stem: (title) => title,
  formats: FORMATS,
  subject() {
    const performance = performanceOf(patch);
    if (!performance) return undefined;
    const text = writeMoves(patch.loaded.peek()!, performance.moves);
    return {
      kind: 'patch',
      performance,
      work: { text, files: filesNamed(text, patch.doc.contents.peek().files) },
    };
  },
});

function soundOffer(openFile: PlayingFile | undefined, patch: LivePatch): Offer | undefined {
  if (!openFile) return undefined;
  const { file, facts } = openFile;
  // As on the screen, the patch sets the look, if the engine can run at the file's rate.
  const dressed = facts.sampleRate >= SAMPLE_RATES[0] && facts.sampleRate <= SAMPLE_RATES[1];
  return {
    label: 'Sound file',
    stem: () => file.name.replace(/\.[^.]*$/, ''),
    formats: FORMATS,
    extent: { rate: facts.sampleRate, frames: facts.frames },
    subject: () => ({
      kind: 'sound',
      file: openFile.content,
      thirdIsBrightness: openFile.thirdIsBrightness.peek(),
      look: dressed ? performanceOf(patch) : undefined,
    }),
  };
}

const takeOffer = (take: Take, patch: LivePatch): Offer => ({
  label: `Take ${take.number}`,
  stem: (title) => `${title} take ${take.number}`,
  formats: ['wav', 'mp4', 'webm', 'gif'],
  extent: take,
  take,
  subject: () => ({ kind: 'recording', recording: take, assets: patch.loaded.peek()?.program.assets }),
});

/** What is playing, and then the takes. */
export const offersOf = (
  patch: LivePatch,
  file: PlayingFile | undefined,
  takes: readonly Take[],
): Offer[] => [soundOffer(file, patch) ?? patchOffer(patch), ...takes.map((take) => takeOffer(take, patch))];
