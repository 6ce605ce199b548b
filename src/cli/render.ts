import { compileDocument } from '../build/compile';
import type { PatchDocument } from '../document/patch';
import type { Job } from '../export/job';
import type { Levels } from '../export/levels';
import { readingsOf } from '../export/levels/wording';
import { PatchSource } from '../export/patch-source';
import { ExportError, isPicture, planExport, soundOf, type Wishes } from '../export/plan';
import { type Note, type SampleSource, warning } from '../export/sample-source';
import { writeSignal } from '../export/signal';
import { SoundFileSource } from '../export/sound-source';
import { wholeFiles } from '../formats/large-files';
import { FormatError } from '../formats/text';
import { compileAndReport } from './check';
import { withCleanup } from './cleanup';
import { type CommandInput, gather } from './input';
import { isStandardOutput, outputName, print, writeOutput } from './output';
import { EXIT, Failure, printable } from './report';

export interface RenderOptions extends Wishes {
  readonly output: string;
  readonly set?: readonly string[];
  readonly fit: boolean;
}

interface Prepared extends Pick<Job, 'assets'> {
  readonly source: SampleSource;
  /** What goes inside a PNG. */
  readonly patch?: PatchDocument | undefined;
  /** When its `arrange` ends. */
  readonly seconds?: number | undefined;
}

/** A picture is still worth having if its patch cannot go with it. */
async function forPng({ text, files }: PatchDocument, name: string): Promise<PatchDocument | undefined> {
  try {
    return { text, files: await wholeFiles(files) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    console.error(printable(`${name}: warning: The picture has no patch inside. ${error.message}`));
    return undefined;
  }
}

/** There is nothing if the patch has an error, which has then been printed. */
async function prepare(
  input: CommandInput,
  { format, set = [], fit, channels, rate }: RenderOptions,
): Promise<Prepared | undefined> {
  if ('sound' in input) {
    if (set.length > 0) throw new Failure(EXIT.wrongCall, `--set ${set[0]!}: A sound file has no sliders.`);
    return { source: new SoundFileSource(input.sound, { thirdIsBrightness: channels === 'xyz' }) };
  }
  const program = await compileAndReport(input, rate ?? planExport({ format }).rate);
  if (!program) return undefined;
  // A setting may name any built-in, and loading them all is a third of a short render.
  const moves = await Promise.all(
    set.map(async (each) => (await import('./settings')).readSetting(program.controls, each)),
  );
  const { assets } = program;
  const source = new PatchSource({ program, fit, moves });
  const seconds = program.timeline?.seconds;
  if (format !== 'png' && (seconds === undefined || moves.length === 0)) return { source, assets, seconds };
  const { withMoves } = await import('../export/moves');
  const patch = withMoves(await gather(input), program, moves);
  if (format === 'png') return { source, assets, patch: await forPng(patch, input.name) };
  // A setting may be the tempo, and a patch's length is worked out from its text.
  return { source, assets, seconds: (await compileDocument(patch.text, patch.files)).timeline?.seconds };
}

async function runJob(job: Job, patch: PatchDocument | undefined): Promise<void> {
  if (isPicture(job.plan.format)) await (await import('./render-pictures')).drivePictures(job, patch);
  else await writeSignal(job);
}

const WORDINGS: Readonly<Record<Note['kind'], (text: string) => string>> = {
  warning: (text) => `warning: ${text}`,
  scaled: (text) => `${text} --no-fit leaves it as it is.`,
  mixed: (text) => `${text} --channels xy is the beam alone, and --channels heard the rest.`,
};

/** When the export itself is on standard output, they are for a terminal only, as its progress is. */
async function reportLevels(output: string, levels: Levels): Promise<void> {
  const readings = readingsOf(levels).map(([name, value]) => `${name} ${value}.`);
  const line = printable(`${outputName(output)}: ${readings.join(' ')}`);
  if (!(await isStandardOutput(output))) await print(`${line}\n`);
  else if (process.stderr.isTTY) console.error(line);
}

export async function render(input: CommandInput, options: RenderOptions): Promise<void> {
  try {
    const { source, assets, patch, seconds } = (await prepare(input, options)) ?? {};
    if (!source) return;
    const notes: Note[] = [];
    let levels = undefined as Levels | undefined;
    const line = new ProgressLine();
    const job: Omit<Job, 'write'> = {
      plan: planExport(options, source.extent, { seconds }),
      play: (first, rate) => source.play(first, rate),
      assets,
      progress: (share) => line.show(share),
      warn: (text) => notes.push(warning(text)),
      measured: (found) => (levels = found),
    };
    await withCleanup(
      () => line.clear(),
      () => writeOutput(options.output, (write) => runJob({ ...job, write }, patch)),
    ).finally(() => source.close?.());
    for (const { kind, text } of [...source.notes(soundOf(job.plan)), ...notes])
      console.error(printable(`${input.name}: ${WORDINGS[kind](text)}`));
    if (levels) await reportLevels(options.output, levels);
  } catch (error) {
    if (error instanceof ExportError) throw new Failure(EXIT.wrongCall, `${input.name}: ${error.message}`);
    throw error instanceof FormatError
      ? new Failure(EXIT.badInput, `${input.name}: ${error.message}`)
      : error;
  } finally {
    if ('sound' in input) input.sound.close();
  }
}

/** Milliseconds before the line first shows, and between changes. */
const INTERVAL = 250;
const WIDTH = 24;
const CLEAR = '\r\x1b[K';

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;

/** A bar on standard error, if that is a terminal. */
class ProgressLine {
  private readonly began = performance.now();
  private shownAt = this.began;

  constructor(private readonly stream: NodeJS.WriteStream = process.stderr) {}

  show(share: number): void {
    const now = performance.now();
    if (!this.stream.isTTY || now - this.shownAt < INTERVAL) return;
    this.shownAt = now;
    const bar = '━'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '·');
    const left =
      share > 0 ? `, ${clock(Math.ceil((((now - this.began) / 1000) * (1 - share)) / share))} left` : '';
    this.stream.write(`${CLEAR}${bar} ${Math.floor(100 * share)}%${left}`);
  }

  clear(): void {
    if (this.shownAt > this.began) this.stream.write(CLEAR);
  }
}
