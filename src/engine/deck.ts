import { BLOCK, CELL, CONTROL, HEADER, LINE, OSCILLATOR, type Routines, type State } from '../wasm/layout';
import type { Program } from '../wasm/program';
import { Inputs, type Outside } from './inputs';
import { Oscillators } from './oscillators';
import { blocksIn, GLIDE } from './timing';

/** Bytes. */
const PAGE = 65_536;

const WHITE = new Float32Array(BLOCK).fill(1);

/** A block each of x, y, brightness, r, g and b. */
export type Channels = readonly Float32Array[];

/**
 * One program, running. All that changes is in its memory, so a copy of `bytes` is a copy of the deck.
 * Once it is made, nothing here allocates.
 */
export class Deck {
  readonly bytes: Uint8Array;
  readonly cells: Float64Array;
  readonly channels: Channels;
  /** The blocks of `program.screen`. */
  readonly settings: readonly Float32Array[];
  /** Each delay line's ring. */
  readonly lines = new Map<State, Float32Array>();
  readonly words: Int32Array;
  private readonly routines: Routines;
  private readonly oscillators: Oscillators;
  private readonly inputs: Inputs;
  private readonly controlCells: readonly number[];
  private readonly running: readonly State[];
  private readonly rings: readonly Float32Array[];

  /** `memory` may have been another deck's: browsers are slow to free one, and allow only so many. */
  constructor(
    readonly program: Program,
    sampleRate: number,
    readonly memory: WebAssembly.Memory,
    outside: Outside,
  ) {
    const { image, outputs, states, controls } = program.layout;
    const lines = states.filter((state) => state.kind === 'line');
    // A read between two samples needs one more, and the sample being written another.
    const lengths = lines.map(({ seconds }) => Math.ceil(seconds * sampleRate) + 2 + BLOCK);
    const size = lengths.reduce((sum, length) => sum + length * 4, image.length);
    if (size > memory.buffer.byteLength) memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE));
    const { buffer } = memory;
    this.bytes = new Uint8Array(buffer, 0, size).fill(0);
    this.bytes.set(image);
    this.cells = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.cells[HEADER.rate] = sampleRate;

    let address = image.length;
    lines.forEach((line, i) => {
      const ring = new Float32Array(buffer, address, lengths[i]);
      this.words[2 * line.cell + LINE.address] = address;
      this.words[2 * line.cell + LINE.length] = ring.length;
      this.lines.set(line, ring);
      address += ring.byteLength;
    });
    this.rings = [...this.lines.values()];

    const blocks = outputs.map((cell) => new Float32Array(buffer, cell * CELL, BLOCK));
    this.settings = blocks.splice(program.coloured ? 6 : 3);
    this.channels = program.coloured ? blocks : [...blocks, WHITE, WHITE, WHITE];
    this.running = states.filter(({ kind }) => kind === 'number');
    this.oscillators = new Oscillators(
      this.cells,
      states.filter((state) => state.kind === 'oscillator'),
    );
    this.inputs = new Inputs(program, this.cells, outside);
    this.controlCells = program.controls
      .flatMap(({ values }) => values)
      .map((value, i) => {
        const cell = controls + i * CONTROL.size;
        this.cells[cell + CONTROL.value] = this.cells[cell + CONTROL.target] = value;
        return cell;
      });
    const instance = new WebAssembly.Instance(new WebAssembly.Module(program.wasm), { engine: { memory } });
    this.routines = instance.exports as unknown as Routines;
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

  /** A fresh start at the header's position, with every control where it was going. */
  restart(): void {
    const { cells, controlCells, running, rings } = this;
    for (let i = 0; i < controlCells.length; i++) {
      cells[controlCells[i]! + CONTROL.value] = cells[controlCells[i]! + CONTROL.target]!;
      cells[controlCells[i]! + CONTROL.blocksLeft] = 0;
    }
    for (let i = 0; i < running.length; i++) cells[running[i]!.cell] = 0;
    for (let i = 0; i < rings.length; i++) rings[i]!.fill(0);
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

  /** Cycles, or beats, at the start of the next block. */
  phaseOf({ kind, cell }: State): number {
    const { cells } = this;
    if (kind !== 'oscillator') return cells[cell]!;
    const run = (cells[cell + OSCILLATOR.frequency]! * cells[HEADER.position]!) / cells[HEADER.rate]!;
    return run + cells[cell + OSCILLATOR.offset]!;
  }
}
