#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { commandOnInput, numberFrom } from './arguments';
import { check } from './check';
import { EXIT, Failure, reportFailure } from './report';
import { addLinkCommands } from './link';
import { readInputFor } from './originals';
import { isClosedPipe, print } from './output';
import { addRenderCommand } from './render-command';

/** What `--help` or `--version` has to say. Commander would not notice a failure to print it. */
let help = '';

const bowditch = new Command('bowditch')
  .description('A language for oscilloscope art.')
  .configureOutput({ writeOut: (text) => (help += text) })
  .version(version)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

addRenderCommand(bowditch);

commandOnInput(bowditch, 'check', 'list what is wrong with a patch')
  .option('--json', 'as an array of objects')
  .action(async (input: string | undefined, options: { json?: boolean; eval?: string }) => {
    await check(await readInputFor('-', input, options.eval), options);
  });

addLinkCommands(bowditch);

const port = numberFrom(0, 65_535, 'whole number');

bowditch
  .command('serve')
  .description('run the playground on this machine, following a patch file as you save it')
  .argument('[patch]', 'a patch file')
  .option('--port <n>', '0 takes any that is free', port)
  .option('--blender [port]', 'take line art from Blender, on port 51677 unless told', (text) =>
    /^[-+\d.]*$/.test(text) ? port(text) : text,
  )
  .action(async (patch: string | undefined, options: { port?: number; blender?: number | string | true }) => {
    const { serve } = await import('./serve');
    const { blender } = options;
    if (typeof blender !== 'string') return serve(patch, { ...options, blender });
    // In `serve --blender live.xy`, what follows the flag is the patch.
    if (patch === undefined) return serve(blender, { ...options, blender: true });
    throw new Failure(EXIT.wrongCall, `--blender takes the number of a port, and "${blender}" is not one.`);
  });

async function run(): Promise<void> {
  try {
    await bowditch.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.wrongCall;
    if (help !== '') await print(help);
  }
}

// A warning that could not be written has nowhere to be reported but the status.
process.stderr.on('error', (error) => {
  if (!isClosedPipe(error)) process.exitCode ||= EXIT.badInput;
});

// With a top-level await, the bundler has chunks that the library shares import this one, and so run the command.
run().catch(reportFailure);
