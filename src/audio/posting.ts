// Commands on their way to the worklet. The sender does all that can be done away from the audio thread:
// it compiles, sorts and copies, and large arrays are then transferred with no further copy. It also frees them,
// and the compiled code: a collection that did so on the audio thread could take several blocks.
import { Instance } from '../engine/instance';
import { inOneBuffer, type Loadable, moduleOf, modules, toLoadable } from '../engine/loadable';
import { finish } from '../engine/steps';
import { SAMPLE_RATES } from '../graph/signal';
import { BLOCK } from '../wasm/layout';
import { ClipReceiver, ClipSender, type PackedProgram } from './clip-transfer';
import { withPlaying } from './jumps';
import type { Command, Received, Unused } from './protocol';

/** The clips of one program. */
type Clips = Pick<Loadable, 'clips'>;

/**
 * A command with its programs' clips beside it, or the compiled code of the programs in the next command.
 * That is a message of its own because a browser may refuse to pass it, and the worklet then compiles for itself.
 */
export type Posted =
  | { readonly command: Received; readonly clips: PackedProgram<Clips>[] }
  | { readonly modules: (readonly [id: number, module: WebAssembly.Module])[] };

/** Modules. A browser need never say that it has collected one. */
const MOST_LENT = 1000;

const INSTANCES = ['leaving', 'playing', 'waiting'] as const;

/** A command with each of its programs replaced, always in the same order. */
function replacePrograms(command: Received, replace: (program: Loadable) => Loadable): Received {
  if (command.kind === 'load') return { ...command, program: replace(command.program) };
  if (command.kind === 'jump' && command.snapshot)
    return {
      ...command,
      snapshot: withPlaying(command.snapshot, ({ program }) => ({ program: replace(program) })),
    };
  if (command.kind !== 'take') return command;
  const { snapshot } = command;
  const mixer = { ...snapshot.engine.mixer };
  for (const name of INSTANCES) mixer[name] &&= { ...mixer[name], program: replace(mixer[name].program) };
  return { ...command, snapshot: { ...snapshot, engine: { ...snapshot.engine, mixer } } };
}

/** The engine needs only a stream's key. The rest may hold a Blob, and a worklet refuses a message that has one. */
function withBareStream(clip: PackedProgram['clips'][number]): typeof clip {
  if (typeof clip === 'number' || !('stream' in clip) || !clip.stream) return clip;
  return { ...clip, stream: { source: clip.stream.source, key: clip.stream.key } };
}

/** The buffers of a program that has been through `inOneBuffer`. */
const buffersOf = ({ image, clips }: Loadable): ArrayBufferLike[] =>
  [image, ...clips.flatMap(({ channels }): readonly ArrayBufferView[] => channels)].map(
    ({ buffer }) => buffer,
  );

function buffersIn(command: Received): ArrayBufferLike[] {
  if (command.kind === 'load') return buffersOf(command.program);
  const snapshot =
    command.kind === 'take'
      ? command.snapshot.engine
      : command.kind === 'jump'
        ? command.snapshot
        : undefined;
  const instances = INSTANCES.flatMap((name) => snapshot?.mixer[name] ?? []);
  return instances.flatMap(({ program, bytes }) => [bytes.buffer, ...buffersOf(program)]);
}

export class CommandSender {
  /** The code that the worklet still has, by number. Whichever thread lets go of it last frees it. */
  private readonly lent = new Map<number, WebAssembly.Module>();
  private count = 0;
  private readonly clips = new ClipSender();
  private last: Loadable | undefined;
  private scratch: WebAssembly.Memory | undefined;

  constructor(private readonly port: { postMessage(message: Posted, transfer: Transferable[]): void }) {}

  /** It throws if this browser cannot compile a program. A snapshot's memory is given away. */
  send(given: Command): void {
    const whole: Received =
      'program' in given ? { ...given, kind: 'load', program: toLoadable(given.program) } : given;
    const transfer: Transferable[] = given.kind === 'chunk' ? given.channels.map(({ buffer }) => buffer) : [];
    const clips: PackedProgram<Clips>[] = [];
    const compiled: (readonly [number, WebAssembly.Module])[] = [];
    const command = replacePrograms(whole, (program) => {
      compiled.push([++this.count, this.compile(program)]);
      clips.push({ clips: this.clips.pack({ clips: program.clips }, transfer).clips.map(withBareStream) });
      return { ...inOneBuffer(program), clips: [] };
    });
    try {
      if (compiled.length > 0) this.port.postMessage({ modules: compiled }, []);
      for (const [id, module] of compiled) this.lent.set(id, module).delete(id - MOST_LENT);
    } catch {
      // The worklet has the bytes too.
    }
    this.port.postMessage({ command, clips }, [...transfer, ...buffersIn(command)]);
  }

  /** Call it with each such answer from the worklet. */
  release({ collected }: Unused): void {
    for (const id of collected) this.lent.delete(id);
  }

  /** Browsers compile a function when it is first called, for all threads. Opening an instance here calls them. */
  private compile(program: Loadable): WebAssembly.Module {
    const { wasm } = program;
    const { last } = this;
    // An edit to a number often leaves the code as it was, and the browser has optimised that by now.
    const isSame = (other: Uint8Array): boolean =>
      other === wasm || (other.length === wasm.length && other.every((byte, i) => byte === wasm[i]));
    if (last && isSame(last.wasm)) return moduleOf(last);
    const silence = new Float32Array(BLOCK);
    const microphone = [silence, silence] as const;
    const external = { microphone, longMicrophone: microphone };
    this.scratch ??= new WebAssembly.Memory({ initial: 1 });
    finish(Instance.open(program, SAMPLE_RATES[0], this.scratch, external));
    this.last = program;
    return moduleOf(program);
  }
}

/** The engine in the worklet, as a receiver needs it. */
export interface Recipient {
  apply(command: Received): void;
  /** The programs that are loaded, and the commands that have yet to be carried out. */
  readonly programs: readonly Loadable[];
  readonly commands: readonly Received[];
}

/** One for each sender. */
export class CommandReceiver {
  private readonly clips = new ClipReceiver();
  /** For the next command. */
  private compiled: WebAssembly.Module[] = [];
  /** Those that have come from this sender, and have not been given back. */
  private buffers = new Set<ArrayBufferLike>();
  private readonly collected: number[] = [];
  private readonly registry = new FinalizationRegistry<number>((id) => this.collected.push(id));

  constructor(
    private readonly recipient: Recipient,
    private readonly port: { postMessage(message: Unused, transfer: Transferable[]): void },
  ) {}

  receive(posted: Posted): void {
    if ('modules' in posted) {
      this.compiled = posted.modules.map(([, module]) => module);
      for (const [id, module] of posted.modules) this.registry.register(module, id);
      return;
    }
    const command = replacePrograms(posted.command, (program) => {
      const module = this.compiled.shift();
      if (module) modules.set(program.wasm, module);
      return { ...program, ...this.clips.unpack<Clips>(posted.clips.shift()!) };
    });
    this.recipient.apply(command);
    const arrived = buffersIn(command);
    if (arrived.length > 0) this.giveBack(arrived);
  }

  /** The sender may name the clips of its last program again, so all that has just arrived is kept. */
  private giveBack(arrived: readonly ArrayBufferLike[]): void {
    const { programs, commands } = this.recipient;
    const needed = new Set([...arrived, ...programs.flatMap(buffersOf), ...commands.flatMap(buffersIn)]);
    const buffers = [...this.buffers].filter((buffer) => !needed.has(buffer));
    this.buffers = new Set([...arrived, ...[...this.buffers].filter((buffer) => needed.has(buffer))]);
    this.port.postMessage({ kind: 'unused', buffers, collected: this.collected.splice(0) }, buffers);
  }
}
