import { type Command, InvalidArgumentError } from 'commander';
import { compileDocument } from '../build/compile';
import type { PatchDocument } from '../document/patch';
import { stringsIn } from '../formats/files';
import { encodeLink, LONGEST_LINK } from '../link';
import { PatchError } from '../syntax/diagnostic';
import { commandOnInput } from './arguments';
import { expectPatch, gather, type Source } from './input';
import { readShared, refusing, writeBundle, writeFolder } from './link-files';
import { protectOriginals, readInputFor } from './originals';
import { print } from './output';
import { describe, printable } from './report';

/** Where `bowditch serve` answers. There is no public site for a link to lead to. */
const LOCAL = 'http://127.0.0.1:4400/';

function address(text: string): string {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('It must be an address that begins with http:// or https://.');
  return new URL(text).href.split('#')[0]!;
}

/** A patch with a mistake may be sent, to ask for help. But its sender should know if files have stayed behind. */
async function gatherAloud(source: Source): Promise<PatchDocument> {
  if (typeof source.files === 'function' && stringsIn(source.text).size > 0) {
    await compileDocument(source.text, source.files).catch((error: unknown) => {
      if (!(error instanceof PatchError)) throw error;
      for (const diagnostic of error.diagnostics) console.error(describe(source, diagnostic));
      console.error('Until that is mended, any files that the patch names may be left out.');
    });
  }
  return gather(source);
}

async function link(
  input: string | undefined,
  options: { eval?: string; base?: string; bundle?: string },
): Promise<void> {
  const source = expectPatch(await readInputFor(options.bundle ?? '-', input, options.eval));
  const work = await gatherAloud(source);
  if (options.bundle !== undefined) return writeBundle(options.bundle, work);
  const fragment = await refusing(
    source.name,
    () => encodeLink(work),
    work.files.size > 0 ? 'Use --bundle patch.zip.' : '',
  );
  await print(`${options.base ?? LOCAL}#${fragment}\n`);
  if (fragment.length > LONGEST_LINK)
    console.error(
      `This link is over ${LONGEST_LINK} characters long, and may not arrive whole. --bundle patch.zip makes a file to send instead.`,
    );
  if (options.base === undefined && process.stderr.isTTY)
    console.error('It opens wherever bowditch serve is running. For a site of your own, give --base.');
}

async function unlink(given: string, { files, bundle }: { files?: string; bundle?: string }): Promise<void> {
  const work = await readShared(given);
  if (files === undefined || bundle !== undefined) await protectOriginals(bundle ?? '-', given);
  if (files !== undefined) return writeFolder(files, work, bundle);
  if (bundle !== undefined) return writeBundle(bundle, work);
  // A file gets the text exactly. A terminal must not be steered by it.
  const text = process.stdout.isTTY
    ? printable(work.text.replace(/\r\n?/g, '\n')).replace(/\n?$/, '\n')
    : work.text;
  await print(text);
  if (work.files.size > 0) console.error('This patch comes with files. --files <folder> writes them out.');
}

/** Adds `link` and `unlink`. */
export function addLinkCommands(bowditch: Command): Command {
  commandOnInput(bowditch, 'link', 'print a share link that holds a patch and its files')
    .addOption(
      bowditch
        .createOption('--base <url>', `where the playground is (default: ${LOCAL}, that of bowditch serve)`)
        .env('BOWDITCH_BASE')
        .argParser(address),
    )
    .option('--bundle <file>', 'write a bundle, a zip file, in place of the link')
    .action(link);
  bowditch
    .command('unlink')
    .description('print the patch in a share link')
    .argument('<link>', 'a link; a file that holds one; a bundle or exported PNG; or - for standard input')
    .option('--files <folder>', 'write patch.xy and its files to a new or empty folder')
    .option('--bundle <file>', 'write them as a bundle, a zip file')
    .action(unlink);
  return bowditch;
}
