import type { PatchDocument } from '../document/patch';
import type { Job } from '../export/job';
import { PatchSource } from '../export/patch-source';
import { ExportError, isPicture, planExport, type Wishes } from '../export/plan';
import { type Note, type SampleSource, warning } from '../export/sample-source';
import { writeSignal } from '../export/signal';
import { SoundFileSource } from '../export/sound-source';
import { FormatError } from '../formats/text';
import { compileAndReport } from './check';
import { withCleanup } from './cleanup';
import { type CommandInput, gather } from './input';
import { writeOutput } from './output';
import { EXIT, Failure, printable } from './report';

export interface RenderOptions extends Wishes {
  readonly output: string;
  readonly set?: readonly string[];
  readonly fit: boolean;
}

interface Prepared extends Pick<Job, 'assets'> {
  readonly source: SampleSource;
  /** What goes inside a PNG. */
  readonly patch?: PatchDocument;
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
  if (format !== 'png') return { source, assets };
  const { withMoves } = await import('../export/moves');
  return { source, assets, patch: withMoves(await gather(input), program, moves) };
}

async function runJob(job: Job, patch: PatchDocument | undefined): Promise<void> {
  if (isPicture(job.plan.format)) await (await import('./render-pictures')).drivePictures(job, patch);
  else await writeSignal(job);
}

const worded = ({ kind, text }: Note): string =>
  kind === 'scaled' ? `${text} --no-fit leaves it as it is.` : `warning: ${text}`;

export async function render(input: CommandInput, options: RenderOptions): Promise<void> {
  try {
    const { source, assets, patch } = (await prepare(input, options)) ?? {};
    if (!source) return;
    const notes: Note[] = [];
    const line = new ProgressLine();
    const job: Omit<Job, 'write'> = {
      plan: planExport(options, source.extent),
      play: (first, rate) => source.play(first, rate),
      assets,
      progress: (share) => line.show(share),
      warn: (text) => notes.push(warning(text)),
    };
    await withCleanup(
      () => line.clear(),
      () => writeOutput(options.output, (write) => runJob({ ...job, write }, patch)),
    );
    for (const note of [...source.notes(), ...notes])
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
