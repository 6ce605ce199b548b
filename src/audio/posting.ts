// Commands on their way to the worklet. The sender does all that can be done away from the audio thread:
// it compiles, sorts and copies, and large arrays then change hands with no further copy.
import { Deck } from '../engine/deck';
import { type Loadable, moduleOf, modules, toLoadable } from '../engine/loadable';
import { finish } from '../engine/steps';
import { LEVEL_COUNT } from '../graph/levels';
import { SAMPLE_RATES } from '../graph/signal';
import { BLOCK } from '../wasm/layout';
import { ClipReceiver, ClipSender, type Parcel } from './courier';
import type { Command, Received } from './protocol';

/** The sound clips of one program. */
type Clips = Pick<Loadable, 'clips'>;

/**
 * A command with its programs' clips beside it, or the compiled code of the programs in the next command.
 * That is a message of its own because a browser may refuse to pass it, and the worklet then compiles for itself.
 */
export type Posted =
  | { readonly command: Received; readonly clips: Parcel<Clips>[] }
  | { readonly modules: WebAssembly.Module[] };

const DECKS = ['leaving', 'playing', 'waiting'] as const;

/** A command with each of its programs replaced, always in the same order. */
function replacePrograms(command: Received, replace: (program: Loadable) => Loadable): Received {
  if (command.kind === 'load') return { ...command, program: replace(command.program) };
  if (command.kind !== 'take') return command;
  const { snapshot } = command;
  const mixer = { ...snapshot.engine.mixer };
  for (const name of DECKS) mixer[name] &&= { ...mixer[name], program: replace(mixer[name].program) };
  return { ...command, snapshot: { ...snapshot, engine: { ...snapshot.engine, mixer } } };
}

export class CommandSender {
  private readonly clips = new ClipSender();
  private last: Loadable | undefined;
  private scratch: WebAssembly.Memory | undefined;

  constructor(private readonly port: { postMessage(message: Posted, transfer: Transferable[]): void }) {}

  /** It throws if this browser cannot compile a program. A snapshot's memory is given away. */
  send(given: Command): void {
    const whole: Received =
      'program' in given ? { ...given, kind: 'load', program: toLoadable(given.program) } : given;
    const transfer: Transferable[] = [];
    const clips: Parcel<Clips>[] = [];
    const compiled: WebAssembly.Module[] = [];
    const command = replacePrograms(whole, (program) => {
      compiled.push(this.compile(program));
      const [wasm, image] = [program.wasm.slice(), program.image.slice()];
      transfer.push(wasm.buffer, image.buffer);
      clips.push(this.clips.pack({ clips: program.clips }, transfer));
      return { ...program, wasm, image, clips: [] };
    });
    if (command.kind === 'take')
      transfer.push(...DECKS.flatMap((name) => command.snapshot.engine.mixer[name]?.bytes.buffer ?? []));
    try {
      if (compiled.length > 0) this.port.postMessage({ modules: compiled }, []);
    } catch {
      // The worklet has the bytes too.
    }
    this.port.postMessage({ command, clips }, transfer);
  }

  /** Browsers compile a function when it is first called, for all threads. So the module is run here once. */
  private compile(program: Loadable): WebAssembly.Module {
    const { wasm } = program;
    const { last } = this;
    // An edit to a number often leaves the code as it was, and the browser has optimised that by now.
    if (last?.wasm.length === wasm.length && last.wasm.every((byte, i) => byte === wasm[i]))
      return moduleOf(last);
    const silence = new Float32Array(BLOCK);
    const outside = { microphone: [silence, silence] as const, levels: new Float32Array(LEVEL_COUNT) };
    this.scratch ??= new WebAssembly.Memory({ initial: 1 });
    const deck = finish(Deck.open(program, SAMPLE_RATES[0], this.scratch, outside));
    deck.restart();
    deck.render();
    this.last = program;
    return moduleOf(program);
  }
}

/** One for each sender. */
export class CommandReceiver {
  private readonly clips = new ClipReceiver();
  private compiled: WebAssembly.Module[] = [];

  constructor(private readonly obey: (command: Received) => void) {}

  receive(posted: Posted): void {
    if ('modules' in posted) {
      this.compiled = posted.modules;
      return;
    }
    const command = replacePrograms(posted.command, (program) => {
      const module = this.compiled.shift();
      if (module) modules.set(program.wasm, module);
      return { ...program, ...this.clips.unpack<Clips>(posted.clips.shift()!) };
    });
    this.obey(command);
  }
}
