import { Engine } from '../engine/engine';
import type { Program } from '../wasm/program';
import { type ChunkReader, type Note, PIECE, samplesOf, type SampleSource, warning } from './sample-source';

/** Seconds. Up to here, a patch with state is run from 0, so that a late start gives a slice of the whole. */
const MAX_RUN_UP = 600;

/** A program, and how it is to be played. Plain data. */
export interface PatchSetup {
  readonly program: Program;
  /** Where the controls stand, by their indexes. */
  readonly moves: readonly (readonly [index: number, values: readonly number[]])[];
  readonly fit: boolean;
}

const hasHistory = ({ layout }: Program): boolean =>
  layout.states.some(({ kind, role }) => kind !== 'oscillator' && role !== 'previous');

export class PatchSource implements SampleSource {
  private leastGain = 1;
  private nonFinite = false;
  private begunAfresh = false;

  constructor(private readonly setup: PatchSetup) {}

  async play(first: number, rate: number): Promise<ChunkReader> {
    const { program, moves, fit } = this.setup;
    const engine = new Engine({ sampleRate: rate, fit });
    engine.load(program);
    for (const [index, values] of moves) engine.move(index, values);

    let channels: Float32Array[] = [];
    const read: ChunkReader = (count) => {
      if (!channels[0] || channels[0].length < count)
        channels = Array.from({ length: program.coloured ? 6 : 3 }, () => new Float32Array(count));
      const samples = engine.render(count, samplesOf(channels.map((channel) => channel.subarray(0, count))));
      this.leastGain = Math.min(this.leastGain, engine.gain);
      this.nonFinite ||= engine.nonFinite;
      return Promise.resolve({ samples, view: program.view, lanes: engine.lanes });
    };

    this.begunAfresh = hasHistory(program) && first > MAX_RUN_UP * rate;
    if (!hasHistory(program) || this.begunAfresh) engine.seek(first / rate);
    for (let piece = 1; engine.position < first; piece++) {
      await read(Math.min(PIECE, first - engine.position));
      // A turn of the event loop, in which Ctrl+C can be heard.
      if (piece % 16 === 0) await new Promise((resolve) => setTimeout(resolve));
    }
    this.leastGain = 1;
    return read;
  }

  notes(): Note[] {
    const notes: (Note | false)[] = [
      this.setup.program.layout.inputs.some(({ live }) => live) &&
        warning(
          'An export has no MIDI and no mouse, so they were at rest. To keep them, record a performance.',
        ),
      this.setup.program.listens && warning('An export has no microphone, so mic() was silent.'),
      this.begunAfresh &&
        warning(`Past ${MAX_RUN_UP} s, feedback, delays and moving frequencies begin afresh at the start.`),
      this.leastGain < 1 && {
        kind: 'scaled',
        text: `Scaled by ${this.leastGain.toPrecision(3)} to fit into ±1.`,
      },
      this.nonFinite && warning('The patch made a NaN or an infinity, which was written as 0.'),
    ];
    return notes.filter((note) => note !== false);
  }
}
