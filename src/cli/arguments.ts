import { type Command, InvalidArgumentError } from 'commander';

export function numberFrom(
  low: number,
  high: number,
  kind: 'number' | 'whole number',
): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= low && value <= high && (kind === 'number' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${kind} from ${low} to ${high}.`);
  };
}

/** A subcommand that takes `[input]` or `-e`, which `readInput` reads. */
export function commandOnInput(bowditch: Command, name: string, description: string): Command {
  return bowditch
    .command(name)
    .description(description)
    .argument('[input]', 'a patch, bundle, exported PNG or sound file; a share link; or - for standard input')
    .option('-e, --eval <text>', 'the patch itself, in place of a file');
}
