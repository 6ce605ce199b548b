import { Image } from './image';
import { Lanes, type LaneType } from './lanes';
import { type Code, Routine } from './routine';

/** A module while it is being written. */
export class Module {
  readonly image = new Image();
  private readonly routines = new Map<string, Routine>();
  /** Statements, in order. `render` begins with those of `prepare`. */
  private readonly calls = { tune: [] as Code[], prepare: [] as Code[], render: [] as Code[] };

  /** A new routine, which an export runs after those before it. */
  append(entry: keyof Module['calls'], declarations?: Code): Routine {
    const routine = this.add(new Routine(`$${entry}${this.calls[entry].length}`, declarations));
    this.run(entry, `(call ${routine.name})`);
    return routine;
  }

  run(entry: keyof Module['calls'], statement: Code): void {
    this.calls[entry].push(statement);
  }

  /** Calls a routine that all its users share. It is written when it is first needed. */
  call(
    name: string,
    type: LaneType,
    declarations: Code,
    write: (lanes: Lanes) => void,
    ...args: Code[]
  ): Code {
    const label = `$${name}_${type}`;
    if (!this.routines.has(label))
      write(new Lanes(type, this.add(new Routine(label, declarations)), this.image));
    return `(call ${label} ${args.join(' ')})`;
  }

  text(): Code {
    const { tune, prepare, render } = this.calls;
    return `(module (import "engine" "memory" (memory 1))
      ${[...this.routines.values()].map((routine) => routine.text()).join('\n')}
      (func (export "tune") ${tune.join('\n')})
      (func (export "render") ${[...prepare, ...render].join('\n')}))`;
  }

  private add(routine: Routine): Routine {
    this.routines.set(routine.name, routine);
    return routine;
  }
}
