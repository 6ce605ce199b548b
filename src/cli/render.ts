import type { Job } from '../formats/export/job';
import { type Material, type Note, warning } from '../formats/export/material';
import { PatchMaterial } from '../formats/export/patch-material';
import { ExportError, isPicture, planExport, type Wishes } from '../formats/export/plan';
import { writeSignal } from '../formats/export/signal';
import { SoundMaterial } from '../formats/export/sound-material';
import { FormatError } from '../formats/text';
import { compileAloud } from './check';
import { EXIT, Failure } from './failure';
import { gather, type Input } from './input';
import { writeOutput } from './output';
import { withCleanup } from './render-cleanup';
import { ProgressLine } from './render-progress';
import { printable } from './report';
import { readSetting } from './settings';

export interface RenderOptions extends Wishes {
  readonly output: string;
  readonly set?: readonly string[];
  readonly fit: boolean;
}

/** There is none if the patch has an error, which has then been printed. */
async function materialOf(
  input: Input,
  { set = [], fit, channels }: RenderOptions,
): Promise<Material | undefined> {
  if ('sound' in input) {
    if (set.length > 0) throw new Failure(EXIT.wrongCall, `--set ${set[0]!}: A sound file has no sliders.`);
    return new SoundMaterial(input.sound, { thirdIsBrightness: channels === 'xyz' });
  }
  const program = await compileAloud(input);
  return (
    program &&
    new PatchMaterial({ program, fit, moves: set.map((each) => readSetting(program.controls, each)) })
  );
}

async function carryOut(job: Job, input: Input): Promise<void> {
  if (!isPicture(job.plan.format)) return writeSignal(job);
  const work = job.plan.format === 'png' && 'text' in input ? await gather(input) : undefined;
  const { drivePictures } = await import('./render-pictures');
  return drivePictures(job, work);
}

const worded = ({ kind, text }: Note): string =>
  kind === 'scaled' ? `${text} --no-fit leaves it as it is.` : `warning: ${text}`;

export async function render(input: Input, options: RenderOptions): Promise<void> {
  try {
    const material = await materialOf(input, options);
    if (!material) return;
    const notes: Note[] = [];
    const line = new ProgressLine();
    const job: Omit<Job, 'write'> = {
      plan: planExport(options, material.extent),
      play: (first, rate) => material.play(first, rate),
      progress: (share) => line.show(share),
      warn: (text) => notes.push(warning(text)),
    };
    await withCleanup(
      () => Promise.resolve(line.clear()),
      () => writeOutput(options.output, (write) => carryOut({ ...job, write }, input)),
    );
    for (const note of [...material.notes(), ...notes])
      console.error(printable(`${input.name}: ${worded(note)}`));
  } catch (error) {
    if (error instanceof ExportError) throw new Failure(EXIT.wrongCall, `${input.name}: ${error.message}`);
    throw error instanceof FormatError
      ? new Failure(EXIT.badInput, `${input.name}: ${error.message}`)
      : error;
  } finally {
    if ('sound' in input) input.sound.close();
  }
}
