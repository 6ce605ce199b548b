import {
  BLOCK,
  CELL,
  CONTROL,
  type Filters,
  HEADER,
  LINE,
  LINE_MARGIN,
  OSCILLATOR,
  type Routines,
} from '../wasm/layout';
import { type Channels, COLOURS } from './channels';
import { frameImports } from './frames';
import { type ExternalInputs, Inputs } from './inputs';
import type { Lanes } from './lanes';
import { type Loadable, moduleOf } from './loadable';
import { Oscillators } from './oscillators';
import { copyBytes, STEP_BYTES, type Steps } from './steps';
import { blocksIn, GLIDE } from './timing';

/** Bytes. */
const PAGE = 65_536;

const WHITE = new Float32Array(BLOCK).fill(1);
const SILENT = new Float32Array(BLOCK);

/** A delay line. `head` is the place, in the instance's words, of the index in `ring` that is written next. */
export interface DelayLine {
  readonly ring: Float32Array;
  readonly head: number;
  /** In the engine's samples. */
  readonly length: number;
}

/** An oversampled module is a block ahead of its outputs, so that its filter can read ahead and add no delay. */
const leadOf = ({ oversample }: Loadable): number => (oversample > 1 ? BLOCK : 0);

/**
 * One program, running. All that changes is in its memory, so a copy of `bytes` is a copy of the instance.
 * Once it is made, nothing here allocates.
 */
export class Instance {
  /** The module's samples for each of the engine's. The header's rate and position are the module's. */
  readonly factor: number;
  /** The engine's samples by which its state is ahead of its outputs. */
  readonly lead: number;
  readonly bytes: Uint8Array;
  readonly cells: Float64Array;
  /** Its speakers' pair is X and Y themselves. The mixer adds what is heard. */
  readonly channels: Channels;
  readonly lanes: Lanes;
  readonly lines: readonly DelayLine[];
  readonly words: Int32Array;
  private readonly laneBlocks: readonly Float32Array[];
  private readonly oscillators: Oscillators;
  private readonly inputs: Inputs;
  private readonly controlCells: readonly number[];

  /**
   * `memory` may have been another instance's: browsers are slow to free one, and allow only so many.
   * The delay lines hold whatever was there, until they are cleared or copied into.
   */
  static *open(
    program: Loadable,
    sampleRate: number,
    memory: WebAssembly.Memory,
    external: ExternalInputs,
  ): Steps<Instance> {
    // A read between two samples needs one more, and the sample being written another.
    const lengths = Array.from(
      program.states.seconds,
      (seconds) => Math.ceil(seconds * sampleRate) + 2 + BLOCK + leadOf(program),
    );
    const size = lengths.reduce(
      (sum, length) => sum + length * program.oversample * 4 + 2 * LINE_MARGIN,
      program.image.length,
    );
    if (size > memory.buffer.byteLength) memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE));
    yield* copyBytes(program.image, new Uint8Array(memory.buffer));
    const frames = frameImports(program, new Float32Array(memory.buffer), external);
    const { exports } = new WebAssembly.Instance(moduleOf(program), { engine: { memory, ...frames } });
    yield;
    const instance = new Instance(
      program,
      memory,
      exports as unknown as Routines,
      { sampleRate, lengths },
      external,
    );
    yield;
    // A module's first block also fills its tables, and has the browser compile it. So that is one that nobody hears.
    instance.restart();
    instance.render(true);
    yield;
    if (instance.lead > 0) instance.render();
    instance.cells[HEADER.position] = 0;
    instance.restart();
    return instance;
  }

  private constructor(
    readonly program: Loadable,
    readonly memory: WebAssembly.Memory,
    private readonly routines: Routines & Partial<Filters>,
    { sampleRate, lengths }: { sampleRate: number; lengths: readonly number[] },
    external: ExternalInputs,
  ) {
    const { image, outputs, states } = program;
    const { buffer } = memory;
    this.cells = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.factor = program.oversample;
    this.lead = leadOf(program);
    this.cells[HEADER.rate] = sampleRate * this.factor;

    let address = image.length;
    this.lines = lengths.map((length, i) => {
      const first = 2 * states.cells[states.cells.length - lengths.length + i]!;
      const ring = new Float32Array(buffer, (address += LINE_MARGIN), length * this.factor);
      this.words[first + LINE.address] = address;
      this.words[first + LINE.length] = ring.length;
      address += ring.byteLength + LINE_MARGIN;
      return { ring, head: first + LINE.head, length };
    });
    this.bytes = new Uint8Array(buffer, 0, address);

    const blocks = outputs.map((cell) => new Float32Array(buffer, cell * CELL, BLOCK));
    const beam = blocks.splice(0, COLOURS);
    const colours = program.coloured ? blocks.splice(0, 3) : [WHITE, WHITE, WHITE];
    const heard = program.heard ? blocks.splice(0, 2) : [SILENT, SILENT];
    this.channels = [...beam, ...colours, ...heard, beam[0]!, beam[1]!];
    this.laneBlocks = blocks;
    this.lanes = { names: program.lanes, values: new Float32Array(program.lanes.length) };
    this.oscillators = new Oscillators(this.cells, states);
    this.inputs = new Inputs(program, this.cells, external);
    this.controlCells = program.controls
      .flatMap(({ values }) => values)
      .map((value, i) => {
        const cell = program.firstControlCell + i * CONTROL.size;
        this.cells[cell + CONTROL.value] = this.cells[cell + CONTROL.target] = value;
        return cell;
      });
  }

  /** How far its state has got, in the engine's samples. */
  get position(): number {
    return this.cells[HEADER.position]! / this.factor;
  }

  /** The row of the first delay line, in the table of states. */
  get firstLine(): number {
    return this.program.states.cells.length - this.lines.length;
  }

  /** How many parts `clearLines` has. */
  get lineParts(): number {
    return Math.ceil((this.bytes.length - this.program.image.length) / STEP_BYTES);
  }

  /** Silences as much of the delay lines as one step may. */
  clearLines(part: number): void {
    const from = this.program.image.length + part * STEP_BYTES;
    this.bytes.fill(0, from, from + STEP_BYTES);
  }

  /** The first cell of one number in the controls. */
  controlCell(index: number): number {
    return this.controlCells[index]!;
  }

  /** Sets one number in the controls gliding. */
  aim(index: number, value: number): void {
    const { cells } = this;
    const cell = this.controlCell(index);
    if (cells[cell + CONTROL.target] === value) return;
    cells[cell + CONTROL.target] = value;
    cells[cell + CONTROL.blocksLeft] = blocksIn(GLIDE, cells[HEADER.rate]!);
  }

  /** A fresh start at the header's position, with every control where it was going. It leaves the delay lines. */
  restart(): void {
    const { cells, controlCells, firstLine } = this;
    const { states } = this.program;
    for (let i = 0; i < controlCells.length; i++) {
      cells[controlCells[i]! + CONTROL.value] = cells[controlCells[i]! + CONTROL.target]!;
      cells[controlCells[i]! + CONTROL.blocksLeft] = 0;
    }
    for (let row = states.frequencyCells.length; row < firstLine; row++) cells[states.cells[row]!] = 0;
    cells[HEADER.fault] = 0;
    this.settle();
  }

  /** Brings all that is steady to the controls' present values, with no glide and no history. */
  settle(): void {
    this.routines.tune();
    this.routines.tune();
    this.oscillators.reset();
  }

  /** Whether a control is on its way, or has only just arrived. */
  get unsettled(): boolean {
    return this.cells[HEADER.untuned]! > 0;
  }

  /** Fills the channels with the block that begins `lead` before the position, and moves that on. `first` is for one with no past. */
  render(first = false): void {
    const { routines } = this;
    this.inputs.fill();
    for (let part = 0; part < this.factor; part++) {
      routines.feed?.(part);
      this.runModule();
      routines.collect?.(part);
    }
    if (first) routines.prime?.();
    else routines.decimate?.();
  }

  private runModule(): void {
    const { cells, controlCells } = this;
    for (let i = 0; i < controlCells.length; i++) {
      const cell = controlCells[i]!;
      if (cells[cell + CONTROL.blocksLeft] === 0) continue;
      const left = --cells[cell + CONTROL.blocksLeft]!;
      const target = cells[cell + CONTROL.target]!;
      cells[cell + CONTROL.value] = target + ((cells[cell + CONTROL.value]! - target) * left) / (left + 1);
      // The second run finds nothing changed, and so levels what the first left sloping.
      cells[HEADER.untuned] = 2;
    }
    if (this.unsettled) {
      cells[HEADER.untuned]!--;
      this.routines.tune();
      this.oscillators.retune();
    }
    this.oscillators.advance();
    this.routines.render();
    cells[HEADER.position]! += BLOCK;
  }

  /** Sets `lanes` to one sample of the block. */
  sampleLanes(index: number): void {
    const { laneBlocks, lanes } = this;
    for (let i = 0; i < laneBlocks.length; i++) lanes.values[i] = laneBlocks[i]![index]!;
  }

  /**
   * Cycles, or beats, at its position, for a row of the table of states. They are put in an array, since a number
   * that was returned might be boxed.
   */
  copyPhase(row: number, into: Float64Array, index: number): void {
    const { cells } = this;
    const { states } = this.program;
    const cell = states.cells[row]!;
    if (row >= states.frequencyCells.length) {
      into[index] = cells[cell]!;
    } else {
      const run = (cells[cell + OSCILLATOR.frequency]! * cells[HEADER.position]!) / cells[HEADER.rate]!;
      into[index] = run + cells[cell + OSCILLATOR.offset]!;
    }
  }
}
