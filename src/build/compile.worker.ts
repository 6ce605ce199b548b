import { ClipSender } from '../audio/clip-transfer';
import type { CommandSender } from '../audio/posting';
import type { DirectLoadToken, Unused } from '../audio/protocol';
import { type Files, NO_FILES } from '../formats/files';
import type { DecodeWhole } from '../formats/sound/codec';
import { PatchError } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';
import { Build } from './compile';
import type { OnProgress } from './file-loader';
import { type CompileReply, type CompileRequest, failure, type Outcome, withChanges } from './protocol';

/** Milliseconds between reports of progress. */
const PROGRESS_INTERVAL = 120;

function reporter(): OnProgress {
  let last = performance.now();
  return (progress) => {
    if (progress.share < 1 && performance.now() < last + PROGRESS_INTERVAL) return;
    last = performance.now();
    self.postMessage(progress);
  };
}

const decodeWhole: DecodeWhole = async (...file) => (await import('./decode-on-page')).decodeOnPage(...file);

const build = new Build();

async function attempt(text: string, files: Files): Promise<Outcome> {
  try {
    const program = await build.compile(text, files, reporter(), decodeWhole);
    return { text, program, problems: program.warnings };
  } catch (error) {
    if (error instanceof PatchError) return { text, problems: error.diagnostics };
    return failure(text, `The compiler failed on this patch, which is a bug in Bowditch: ${String(error)}`);
  }
}

let port: MessagePort | undefined;
/** It loads with the sound. Until it has, programs go by way of the page. */
let worklet: CommandSender | undefined;
let files = NO_FILES;
let versions = 0;
const clips = new ClipSender();

/** Returns the token, unless the program must go by way of the page, which reports one that this browser cannot run. */
function sendDirect(program: Program, token: DirectLoadToken): DirectLoadToken | undefined {
  try {
    worklet?.send({ kind: 'direct', program, ...token });
    return worklet && token;
  } catch {
    return undefined;
  }
}

self.onmessage = async ({ data }: MessageEvent<CompileRequest | MessagePort>) => {
  if (data instanceof MessagePort) {
    port?.close();
    [port, worklet] = [data, undefined];
    const posting = await import('../audio/posting').catch(() => undefined);
    if (!posting || port !== data) return;
    worklet = new posting.CommandSender(data);
    data.onmessage = (answer: MessageEvent<Unused>) => worklet?.release(answer.data);
    return;
  }
  files = withChanges(files, data.files);
  const outcome = await attempt(data.text, files);
  const { program } = outcome;
  // Sound files and animations go by way of the page, which knows those that the worklet has.
  const used = program?.clips.length === 0 && data.token ? sendDirect(program, data.token) : undefined;
  const transfer: Transferable[] = [];
  self.postMessage(
    { ...outcome, program: program && clips.pack(program, transfer), used } satisfies CompileReply,
    {
      transfer,
    },
  );
  // A second version shows that the patch is being edited. Until the caches have loaded, each is built whole.
  if (++versions > 1) build.caches ??= (await import('./caches').catch(() => undefined))?.createCaches();
};
