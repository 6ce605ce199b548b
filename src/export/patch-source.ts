import { Engine, type Samples } from '../engine/engine';
import type { VideoStream } from '../library/drawing/picture-frames';
import { readsBlender, readsStream } from '../playback/inputs-read';
import type { Program } from '../wasm/program';
import type { ExactFrames } from './exact-frames';
import {
  channelNames,
  type ChunkReader,
  type Layout,
  type Note,
  notesOnHearing,
  PIECE,
  samplesOf,
  type SampleSource,
  warning,
} from './sample-source';

/** Seconds. */
const USUAL_RUN_UP = 600;
/** Seconds of it in which a long video is decoded. All of it would take minutes. */
const VIDEO_RUN_UP = 4;

const GAINS = ['gain', 'heardGain', 'speakerGain'] as const;
const UNSCALED = { gain: 1, heardGain: 1, speakerGain: 1 };

/** A program, and how it is to be played. Plain data. */
export interface PatchSetup {
  readonly program: Program;
  /** Where the controls stand, by their indexes. */
  readonly moves: readonly (readonly [index: number, values: readonly number[]])[];
  readonly fit: boolean;
}

const hasHistory = ({ layout }: Program): boolean =>
  layout.states.some(({ kind, role }) => kind !== 'oscillator' && role !== 'previous');

const scaling = (words: string, gain: number): Note | false =>
  gain < 1 && { kind: 'scaled', text: `${words} ${gain.toPrecision(3)} to fit into ±1.` };

export class PatchSource implements SampleSource {
  /** The least that each of the engine's gains has been. */
  private least = { ...UNSCALED };
  private nonFinite = false;
  private begunAfresh = false;
  private frames: ExactFrames | undefined;

  constructor(private readonly setup: PatchSetup) {}

  /** Seconds. Up to here the patch is run from 0, so that a late start gives a slice of the whole, fit gain and all. */
  private get runUp(): number {
    return Math.max(USUAL_RUN_UP, Math.ceil(this.setup.program.timeline?.seconds ?? 0));
  }

  async play(first: number, rate: number): Promise<ChunkReader> {
    const { program, moves, fit } = this.setup;
    const engine = new Engine({ sampleRate: rate, fit });
    engine.load(program);
    for (const [index, values] of moves) engine.move(index, values);

    await this.close();
    const videos = program.clips.flatMap((clip) =>
      'stream' in clip && clip.stream?.source === 'video' ? (clip.stream as VideoStream) : [],
    );
    const frames = (this.frames =
      videos.length > 0 ? new (await import('./exact-frames')).ExactFrames(engine, videos) : undefined);

    let channels: Float32Array[] = [];
    const part = (from: number, to: number): Samples =>
      samplesOf(channels.map((channel) => channel.subarray(from, to)));
    const read: ChunkReader = async (count) => {
      if (!channels[0] || channels[0].length < count)
        channels = channelNames(program.coloured, program.heard).map(() => new Float32Array(count));
      const samples = part(0, count);
      if (!frames) engine.render(count, samples);
      for (let done = 0; frames && done < count; done += PIECE) {
        const end = Math.min(done + PIECE, count);
        await frames.play(() => engine.render(end - done, part(done, end)));
      }
      for (const gain of GAINS) this.least[gain] = Math.min(this.least[gain], engine[gain]);
      this.nonFinite ||= engine.nonFinite;
      return { samples, view: program.view, lanes: engine.lanes };
    };

    const jumps = first > this.runUp * rate;
    this.begunAfresh = jumps && hasHistory(program);
    if (jumps) engine.seek(first / rate);
    for (let piece = 1; engine.position < first; piece++) {
      if (frames) frames.skipping = engine.position + PIECE < first - VIDEO_RUN_UP * rate;
      await read(Math.min(PIECE, first - engine.position));
      // A turn of the event loop, in which Ctrl+C can be heard.
      if (piece % 16 === 0) await new Promise((resolve) => setTimeout(resolve));
    }
    this.least = { ...UNSCALED };
    return read;
  }

  async close(): Promise<void> {
    await this.frames?.close();
  }

  notes(sound?: Layout): Note[] {
    const { program } = this.setup;
    const notes: (Note | false)[] = [
      program.layout.inputs.some(({ live }) => live) &&
        warning(
          'An export has no MIDI and no mouse, so they were at rest. To keep them, record a performance.',
        ),
      program.listens && warning('An export has no microphone, so mic() was silent.'),
      readsStream(program, 'webcam') &&
        warning('An export has no camera, so webcam() was dark. To keep it, record a performance.'),
      readsBlender(program) &&
        warning(
          'An export has no Blender, so blender() was dark. Bake a GPLA file and play it with frames(), ' +
            'or record a performance under bowditch serve --blender.',
        ),
      this.begunAfresh &&
        warning(`Past ${this.runUp} s, feedback, delays and moving frequencies begin afresh at the start.`),
      ...notesOnHearing(program.heard, sound),
      sound !== 'heard' && scaling('Scaled by', this.least.gain),
      (sound === 'mix' || sound === 'heard') &&
        scaling('What hear() plays was scaled by', this.least.heardGain),
      sound === 'mix' && scaling('The beam and hear() together were scaled by', this.least.speakerGain),
      this.nonFinite && warning('The patch made a NaN or an infinity, which was written as 0.'),
    ];
    return notes.filter((note) => note !== false);
  }
}
