import { Engine, type Samples } from '../engine/engine';
import { type WavFormat, wavSamples, wavWrapping } from '../formats/wav';
import type { Program } from '../wasm/program';
import { compileAloud } from './check';
import type { Source } from './input';
import { writeOutput } from './output';
import { printable } from './report';
import { applySetting } from './settings';

export interface RenderOptions {
  readonly output: string;
  readonly seconds: number;
  readonly start: number;
  readonly rate: number;
  readonly channels: 'xy' | 'xyz' | 'xyrgb';
  readonly bits: WavFormat['bits'];
  readonly set?: readonly string[];
  readonly fit: boolean;
}

/** Samples rendered at a time. */
const PIECE = 16_384;

/** Seconds. Up to here, a patch with state is run from 0, so that `--start` gives a slice of the whole. */
const MAX_RUN_UP = 600;

export async function render(source: Source, options: RenderOptions): Promise<void> {
  const program = await compileAloud(source);
  if (!program) return;
  const note = (message: string): void => console.error(printable(`${source.name}: ${message}`));
  const engine = new Engine({ sampleRate: options.rate, fit: options.fit });
  engine.load(program);
  for (const setting of options.set ?? []) applySetting(engine, program.controls, setting);
  const buffers = createBuffers();

  if (!hasHistory(program) || options.start > MAX_RUN_UP) {
    engine.seek(options.start);
    if (hasHistory(program))
      note(`warning: Past ${MAX_RUN_UP} s, feedback, delays and moving frequencies begin afresh at --start.`);
  }
  const first = Math.round(options.start * options.rate);
  while (engine.position < first) engine.render(Math.min(PIECE, first - engine.position), buffers);

  const format = { sampleRate: options.rate, channels: options.channels.length, bits: options.bits };
  const frames = Math.round(options.seconds * options.rate);
  const found = { leastGain: 1, clipped: false };
  function* pieces(): Generator<Uint8Array> {
    const { head, tail } = wavWrapping(format, frames);
    yield head;
    for (let done = 0; done < frames; done += PIECE) {
      const count = Math.min(PIECE, frames - done);
      engine.render(count, buffers);
      const channels = channelsOf(buffers, options.channels);
      found.leastGain = Math.min(found.leastGain, engine.gain);
      found.clipped ||=
        format.bits < 32 && channels.some((each) => each.some((sample) => Math.abs(sample) > 1));
      yield wavSamples(format, channels, count);
    }
    yield tail;
  }
  await writeOutput(options.output, pieces());

  if (found.leastGain < 1)
    note(`Scaled by ${found.leastGain.toPrecision(3)} to fit into ±1. --no-fit leaves it as it is.`);
  if (found.clipped)
    note(`warning: Samples past ±1 were clipped, since ${format.bits} bits cannot hold them.`);
  if (engine.nonFinite) note('warning: The patch made a NaN or an infinity, which was written as 0.');
}

const hasHistory = ({ layout }: Program): boolean =>
  layout.states.some(({ kind, role }) => kind !== 'oscillator' && role !== 'previous');

function createBuffers(): Required<Samples> {
  const buffer = (): Float32Array => new Float32Array(PIECE);
  return { x: buffer(), y: buffer(), brightness: buffer(), r: buffer(), g: buffer(), b: buffer() };
}

/** With no channel for brightness, the colours carry it, as a laser's do. */
function channelsOf(
  { x, y, brightness, r, g, b }: Required<Samples>,
  layout: RenderOptions['channels'],
): Float32Array[] {
  if (layout !== 'xyrgb') return layout === 'xy' ? [x, y] : [x, y, brightness];
  return [x, y, ...[r, g, b].map((colour) => colour.map((level, i) => level * brightness[i]!))];
}
