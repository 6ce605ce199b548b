#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { commandOnInput, numberFrom } from './arguments';
import { check } from './check';
import { EXIT, Failure } from './failure';
import { readInput } from './input';
import { addLinkCommands } from './link';
import { addRenderCommand } from './render-command';
import { printable } from './report';

const bowditch = new Command('bowditch')
  .description('A language for oscilloscope art.')
  .version(version)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

addRenderCommand(bowditch);

commandOnInput(bowditch, 'check', 'list what is wrong with a patch')
  .option('--json', 'as an array of objects')
  .action(async (input: string | undefined, options: { json?: boolean; eval?: string }) => {
    await check(await readInput(input, options.eval), options);
  });

addLinkCommands(bowditch);

bowditch
  .command('serve')
  .description('run the playground on this machine, following a patch file as you save it')
  .argument('[patch]', 'a patch file')
  .option('--port <n>', '0 takes any that is free', numberFrom(0, 65_535, 'whole number'))
  .action(async (patch: string | undefined, options: { port?: number }) => {
    const { serve } = await import('./serve');
    await serve(patch, options);
  });

// With a top-level await, the bundler has chunks that the library shares import this one, and so run the command.
bowditch.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.wrongCall;
  } else if (error instanceof Failure) {
    console.error(printable(error.message));
    process.exitCode = error.status;
  } else {
    throw error;
  }
});
