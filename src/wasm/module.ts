import type { FrameClip } from '../graph/signal';
import { Image } from './image';
import { type Code, control, unsigned } from './instructions';
import { type LaneType, VectorMaths } from './lanes';
import { list, Routine, type Signature, sized } from './routine';

const PREAMBLE = '\0asm\x01\0\0\0';
const SECTIONS = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 } as const;
/** A memory of one page or more. */
const MEMORY = `${sized('engine')}${sized('memory')}\x02\0\x01`;

/** The functions of `FrameImports`, in this order, by the number of their parameters. */
const IMPORTS = [
  ['read', 2],
  ['copy', 3],
] as const;

/** A routine that all its users share. It is written when it is first called. */
export interface Shared extends Signature {
  readonly name: string;
  readonly write: (lanes: VectorMaths, ...parameters: Code[]) => void;
}

/** A module while it is being written. */
export class Module {
  readonly image = new Image();
  /** Instructions that may yet be spent on writing costly operations in place. A call costs every register. */
  room = 300;
  /** The animations that it reads. */
  readonly clips: FrameClip[] = [];
  /** The imports are the first, and have no bodies. */
  private readonly routines = IMPORTS.map(
    ([, count], i) => new Routine(i, { parameters: Array<'i32'>(count).fill('i32') }),
  );
  private readonly shared = new Map<string, Routine>();
  readonly tune = this.add();
  readonly render = this.add();
  /** Adds a statement to those that `render` begins with, or the section that is being written. */
  prepare = this.render.gap();

  /** A new routine, which `caller` runs after all that it has so far. */
  append(caller: Routine): Routine {
    const routine = this.add();
    caller.write(control.call(routine.index, []));
    return routine;
  }

  /** A new routine, which `render` runs ahead of its loops. */
  appendPreparation(): Routine {
    const routine = this.add();
    this.prepare(control.call(routine.index, []));
    return routine;
  }

  call(shared: Shared, type: LaneType, ...args: Code[]): Code {
    const key = `${shared.name} ${type}`;
    let routine = this.shared.get(key);
    if (!routine) {
      this.shared.set(key, (routine = this.add(shared)));
      shared.write(new VectorMaths(type, routine, this.image), ...routine.parameters);
    }
    return control.call(routine.index, args);
  }

  bytes(): Uint8Array<ArrayBuffer> {
    const { routines } = this;
    const own = routines.slice(IMPORTS.length);
    const section = (name: keyof typeof SECTIONS, items: readonly Code[]): Code =>
      unsigned(SECTIONS[name]) + sized(list(items));
    const code = [
      PREAMBLE,
      section(
        'types',
        routines.map((routine) => routine.type()),
      ),
      section('imports', [
        MEMORY,
        ...IMPORTS.map(([name], i) => `${sized('engine')}${sized(name)}\0${unsigned(i)}`),
      ]),
      section(
        'functions',
        own.map(({ index }) => unsigned(index)),
      ),
      section(
        'exports',
        (['tune', 'render'] as const).map((name) => `${sized(name)}\0${unsigned(this[name].index)}`),
      ),
      section(
        'code',
        own.map((routine) => routine.body()),
      ),
    ].join('');
    const bytes = new Uint8Array(code.length);
    for (let i = 0; i < code.length; i++) bytes[i] = code.charCodeAt(i);
    return bytes;
  }

  private add(signature?: Signature): Routine {
    const routine = new Routine(this.routines.length, signature);
    this.routines.push(routine);
    return routine;
  }
}
