#!/usr/bin/env node
import { extname } from 'node:path';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { SAMPLE_RATES } from '../graph/signal';
import { check } from './check';
import { EXIT, Failure } from './failure';
import { readInput } from './input';
import { render, type RenderOptions } from './render';
import { printable } from './report';

/** Seconds in ten years. */
const MAX_TIME = 315_360_000;

function numberFrom(low: number, high: number, kind: 'number' | 'whole number'): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= low && value <= high && (kind === 'number' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${kind} from ${low} to ${high}.`);
  };
}

function bits(text: string): RenderOptions['bits'] {
  const value = text === 'float' ? 32 : Number(text);
  if (value === 16 || value === 24 || value === 32) return value;
  throw new InvalidArgumentError('It must be 16, 24, or 32, which is floating point.');
}

function wavPath(path: string): string {
  if (path !== '' && ['', '.wav'].includes(extname(path).toLowerCase())) return path;
  throw new InvalidArgumentError('Only WAV can be written: end the name in .wav.');
}

const bowditch = new Command('bowditch')
  .description('A language for oscilloscope art.')
  .version(version)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

function onPatch(name: string, description: string): Command {
  return bowditch
    .command(name)
    .description(description)
    .argument('[input]', 'a patch file, or - for standard input')
    .option('-e, --eval <text>', 'the patch itself, in place of a file');
}

onPatch('render', 'write a patch as sound')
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
    await render(await readInput(input, options.eval), options);
  });

onPatch('check', 'list what is wrong with a patch')
  .option('--json', 'as an array of objects')
  .action(async (input: string | undefined, options: { json?: boolean; eval?: string }) => {
    check(await readInput(input, options.eval), options);
  });

bowditch
  .command('serve')
  .description('run the playground on this machine, following a patch file as you save it')
  .argument('[patch]', 'a patch file')
  .option('--port <n>', '0 takes any that is free', numberFrom(0, 65_535, 'whole number'))
  .action(async (patch: string | undefined, options: { port?: number }) => {
    const { serve } = await import('./serve');
    await serve(patch, options);
  });

try {
  await bowditch.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.wrongCall;
  } else if (error instanceof Failure) {
    console.error(printable(error.message));
    process.exitCode = error.status;
  } else {
    throw error;
  }
}
