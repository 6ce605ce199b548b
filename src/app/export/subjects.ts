import { dialsOf } from '../../editor/manipulation/dials';
import type { Extent } from '../../formats/export/material';
import type { Performance } from '../../formats/export/patch-material';
import { type Format, FORMATS } from '../../formats/export/plan';
import { filesNamed } from '../../formats/work';
import { SAMPLE_RATES } from '../../graph/signal';
import type { Instrument } from '../instrument';
import type { Patch } from '../patch';
import { writeMoves } from './moves';
import type { Subject } from './protocol';
import type { Take } from './recorder';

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
function performanceOf(patch: Patch): Performance | undefined {
  const loaded = patch.loaded.peek();
  const dials = dialsOf(patch.text.peek(), loaded).filter(({ lock }) => !lock);
  const moves = dials.flatMap(({ controls, values }) =>
    [...controls.keys()].map((index) => [index, values] as const),
  );
  return loaded && { program: loaded.program, moves, fit: true };
}

const patchOffer = (patch: Patch): Offer => ({
  label: 'Patch',
  stem: (title) => title,
  formats: FORMATS,
  subject() {
    const performance = performanceOf(patch);
    if (!performance) return undefined;
    const text = writeMoves(patch.loaded.peek()!, performance.moves);
    return { kind: 'patch', performance, work: { text, files: filesNamed(text, patch.files.peek()) } };
  },
});

function soundOffer({ tape, patch }: Instrument): Offer | undefined {
  const reel = tape.reel.value;
  if (!reel) return undefined;
  const { file, facts } = reel;
  // As on the screen, the patch sets the look, if the engine can run at the file's rate.
  const dressed = facts.sampleRate >= SAMPLE_RATES[0] && facts.sampleRate <= SAMPLE_RATES[1];
  return {
    label: 'Sound file',
    stem: () => file.name.replace(/\.[^.]*$/, ''),
    formats: FORMATS,
    extent: { rate: facts.sampleRate, frames: facts.frames },
    subject: () => ({
      kind: 'sound',
      file: reel.content,
      thirdIsBrightness: reel.thirdIsBrightness.peek(),
      look: dressed ? performanceOf(patch) : undefined,
    }),
  };
}

const takeOffer = (take: Take, patch: Patch): Offer => ({
  label: `Take ${take.number}`,
  stem: (title) => `${title} take ${take.number}`,
  formats: ['wav', 'mp4', 'webm', 'gif'],
  extent: take,
  take,
  subject: () => ({ kind: 'recording', recording: take, voxels: patch.loaded.peek()?.program.voxels }),
});

/** What is playing, and then the takes. */
export const offersOf = (instrument: Instrument, takes: readonly Take[]): Offer[] => [
  soundOffer(instrument) ?? patchOffer(instrument.patch),
  ...takes.map((take) => takeOffer(take, instrument.patch)),
];
