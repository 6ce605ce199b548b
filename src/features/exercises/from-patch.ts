// Makes an exercise of a teacher's patch. The sliders as written give the target, and the learner's sliders start elsewhere.
import type { Loaded } from '../../build/live-patch';
import { applyEdits } from '../../document/edit';
import type { PatchDocument } from '../../document/patch';
import { type Draggable, draggablesIn, titleOf } from '../../editor/controls/draggables';
import { rangeOf } from '../../editor/controls/range';
import { Scale } from '../../editor/controls/scale';
import { FormatError } from '../../formats/text';
import { drawTheSame } from './compare';
import { allOf, type Compile, type Exercise } from './exercise';
import { judgeAgainst } from './match';
import { SampledFigure } from './sampled-figure';
import { SeededRandom } from './version-1';

/** At most this many sliders are moved, counted from the top of the patch. Nobody could match more by eye. */
const MOST = 6;
/** The positions along a slider that it may start at, and their least distance from the target. Links depend on both. */
const STARTS = [0.1, 0.3, 0.5, 0.7, 0.9];
const FAR = 0.15;

const NO_SLIDER =
  'An exercise needs a slider to move, and this patch has none. ' +
  'Put one in the place of a number: where it says 3, write slider(3, 1, 5, step: 1).';
const NO_EFFECT =
  "None of this patch's sliders changes the path of the beam, and that is what is judged. Add one that does.";
const LISTENS = 'This patch follows a microphone, MIDI or the mouse, so it has no one figure to match.';

interface Slider {
  readonly draggable: Draggable;
  readonly name: string;
  readonly scale: Scale;
  readonly position: number;
}
type SliderValues = ReadonlyMap<Slider, string>;

function slidersOf(text: string, loaded: Loaded): Slider[] {
  return draggablesIn(text, loaded).flatMap((draggable) => {
    const range = draggable.lock === undefined && draggable.controls.size > 0 && rangeOf(draggable, text);
    if (!range) return [];
    const scale = new Scale(range);
    return { draggable, name: titleOf(draggable), scale, position: scale.positionOf(range.value) };
  });
}

function withSettings({ text, files }: PatchDocument, settings: SliderValues): PatchDocument {
  const edits = [...settings].map(([{ draggable }, written]) => ({
    ...draggable.call!.args.get('value')!,
    text: written,
  }));
  edits.sort((first, second) => first.start - second.start);
  return { text: applyEdits(text, edits), files };
}

/** Moves each slider that affects the figure to a position that changes the figure, both alone and with the earlier moves. */
async function scramble(
  sliders: readonly Slider[],
  random: SeededRandom,
  matches: (settings: SliderValues) => Promise<boolean>,
): Promise<SliderValues> {
  const start = new Map<Slider, string>();
  for (const slider of sliders) {
    for (const place of random.shuffle(STARTS).filter((each) => Math.abs(each - slider.position) > FAR)) {
      const move = [slider, slider.scale.at(place)] as const;
      if ((await matches(new Map([move]))) || (await matches(new Map([...start, move])))) continue;
      start.set(...move);
      break;
    }
    if (start.size === MOST) break;
  }
  return start;
}

/** Rejects with a FormatError that says what to change, if the patch cannot make an exercise that can be solved. */
export async function exerciseFrom(patch: PatchDocument, compile: Compile): Promise<Exercise> {
  const loaded = { text: patch.text, program: await compile(patch) };
  if (loaded.program.layout.inputs.some(({ clip }) => clip < 0)) throw new FormatError(LISTENS);
  const sliders = slidersOf(patch.text, loaded);
  if (sliders.length === 0) throw new FormatError(NO_SLIDER);
  const target = new SampledFigure(loaded.program);
  const matches = async (settings: SliderValues): Promise<boolean> =>
    drawTheSame(target, new SampledFigure(await compile(withSettings(patch, settings))), false);

  const start = await scramble(sliders, new SeededRandom(patch.text), matches);
  const moved = [...start.keys()];
  if (moved.length === 0) throw new FormatError(NO_EFFECT);
  const nearest = new Map<Slider, string>();
  for (const slider of moved) {
    if (await matches(nearest.set(slider, slider.scale.at(slider.position)))) continue;
    throw new FormatError(
      `A learner could not bring ${slider.name} back to ${slider.scale.range.written}: ` +
        `the nearest that its slider stops at is ${nearest.get(slider)!}. Move it there, or give it a finer step.`,
    );
  }

  const advise = (text: string): string => {
    const values = new Map(draggablesIn(text, loaded).map(({ key, values }) => [key, values[0]!]));
    const gap = ({ draggable, scale, position }: Slider): number =>
      Math.abs(scale.positionOf(values.get(draggable.key)!) - position);
    return `Look again at ${sliders.reduce((worst, next) => (gap(next) > gap(worst) ? next : worst)).name}.`;
  };
  const names = moved.map(({ name }) => name);
  return {
    kind: 'match',
    question: `Move ${allOf(names)} until your figure is the target.`,
    start: withSettings(patch, start),
    solved: patch,
    directed: false,
    paper: { question: 'Give settings that draw this.', blanks: names.map((name) => [name, '']) },
    answer: allOf(moved.map(({ name, scale }) => `${name} ${scale.range.written}`)),
    working: 'Other settings may draw the same figure, and are as right.',
    judge: judgeAgainst(patch, { directed: false, compile, advise }),
  };
}
