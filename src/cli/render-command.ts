import { extname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { SAMPLE_RATES } from '../graph/signal';
import { commandOnInput, numberFrom } from './arguments';
import { expectPatch, readInput } from './input';
import { render, type RenderOptions } from './render';

/** Seconds in ten years. */
const MAX_TIME = 315_360_000;

function bits(text: string): RenderOptions['bits'] {
  const value = text === 'float' ? 32 : Number(text);
  if (value === 16 || value === 24 || value === 32) return value;
  throw new InvalidArgumentError('It must be 16, 24, or 32, which is floating point.');
}

function wavPath(path: string): string {
  if (path !== '' && ['', '.wav'].includes(extname(path).toLowerCase())) return path;
  throw new InvalidArgumentError('Only WAV can be written: end the name in .wav.');
}

export function addRenderCommand(bowditch: Command): void {
  commandOnInput(bowditch, 'render', 'write a patch as sound')
    .requiredOption('-o, --output <file>', 'the WAV file, or - for standard output', wavPath)
    .option('--seconds <n>', 'how long', numberFrom(0, MAX_TIME, 'number'), 5)
    .option('--start <seconds>', 'the time of the first sample', numberFrom(0, MAX_TIME, 'number'), 0)
    .option('--rate <hertz>', 'samples a second', numberFrom(...SAMPLE_RATES, 'whole number'), 48_000)
    .addOption(
      new Option('--channels <layout>', 'z is brightness').choices(['xy', 'xyz', 'xyrgb']).default('xy'),
    )
    .option('--bits <n>', '16, 24, or 32, which is floating point', bits, 32)
    .option('--set <name=value>', 'move a slider or a handle; may be repeated', (next, all?: string[]) => [
      ...(all ?? []),
      next,
    ])
    .option('--no-fit', 'leave a figure that reaches past ±1 as it is')
    .action(async (input: string | undefined, options: RenderOptions & { eval?: string }) => {
      await render(expectPatch(await readInput(input, options.eval)), options);
    });
}
