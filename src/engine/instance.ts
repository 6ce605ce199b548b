import { BLOCK, CELL, CONTROL, HEADER, LINE, LINE_MARGIN, OSCILLATOR, type Routines } from '../wasm/layout';
import { type ExternalInputs, Inputs } from './inputs';
import type { Lanes } from './lanes';
import { type Loadable, moduleOf } from './loadable';
import { Oscillators } from './oscillators';
import { copyBytes, STEP_BYTES, type Steps } from './steps';
import { blocksIn, GLIDE } from './timing';

/** Bytes. */
const PAGE = 65_536;

const WHITE = new Float32Array(BLOCK).fill(1);

/** A block each of x, y, brightness, r, g and b. */
export type Channels = readonly Float32Array[];

/** A delay line. `head` is the place, in the instance's words, of the index in `ring` that is written next. */
export interface DelayLine {
  readonly ring: Float32Array;
  readonly head: number;
}

/**
 * One program, running. All that changes is in its memory, so a copy of `bytes` is a copy of the instance.
 * Once it is made, nothing here allocates.
 */
export class Instance {
  readonly bytes: Uint8Array;
  readonly cells: Float64Array;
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
      (seconds) => Math.ceil(seconds * sampleRate) + 2 + BLOCK,
    );
    const size = lengths.reduce((sum, length) => sum + length * 4 + 2 * LINE_MARGIN, program.image.length);
    if (size > memory.buffer.byteLength) memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE));
    yield* copyBytes(program.image, new Uint8Array(memory.buffer));
    const { exports } = new WebAssembly.Instance(moduleOf(program), { engine: { memory } });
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
    instance.render();
    yield;
    instance.cells[HEADER.position] = 0;
    instance.restart();
    return instance;
  }

  private constructor(
    readonly program: Loadable,
    readonly memory: WebAssembly.Memory,
    private readonly routines: Routines,
    { sampleRate, lengths }: { sampleRate: number; lengths: readonly number[] },
    external: ExternalInputs,
  ) {
    const { image, outputs, states } = program;
    const { buffer } = memory;
    this.cells = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.cells[HEADER.rate] = sampleRate;

    let address = image.length;
    this.lines = lengths.map((length, i) => {
      const first = 2 * states.cells[states.cells.length - lengths.length + i]!;
      const ring = new Float32Array(buffer, (address += LINE_MARGIN), length);
      this.words[first + LINE.address] = address;
      this.words[first + LINE.length] = length;
      address += ring.byteLength + LINE_MARGIN;
      return { ring, head: first + LINE.head };
    });
    this.bytes = new Uint8Array(buffer, 0, address);

    const blocks = outputs.map((cell) => new Float32Array(buffer, cell * CELL, BLOCK));
    this.laneBlocks = blocks.splice(program.coloured ? 6 : 3);
    this.lanes = { names: program.lanes, values: new Float32Array(program.lanes.length) };
    this.channels = program.coloured ? blocks : [...blocks, WHITE, WHITE, WHITE];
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

  /** Fills the channels with the block at the header's position, and moves that on. */
  render(): void {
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
    this.inputs.fill();
    this.routines.render();
    cells[HEADER.position]! += BLOCK;
  }

  /** Sets `lanes` to one sample of the block. */
  sampleLanes(index: number): void {
    const { laneBlocks, lanes } = this;
    for (let i = 0; i < laneBlocks.length; i++) lanes.values[i] = laneBlocks[i]![index]!;
  }

  /** Cycles, or beats, at the start of the next block, for a row of the table of states. */
  phaseOf(row: number): number {
    const { cells } = this;
    const { states } = this.program;
    const cell = states.cells[row]!;
    if (row >= states.frequencyCells.length) return cells[cell]!;
    const run = (cells[cell + OSCILLATOR.frequency]! * cells[HEADER.position]!) / cells[HEADER.rate]!;
    return run + cells[cell + OSCILLATOR.offset]!;
  }
}
