import type { Command } from 'commander';

/** Adds `link` and `unlink`. */
export function addLinkCommands(bowditch: Command): Command {
  return bowditch;
}
