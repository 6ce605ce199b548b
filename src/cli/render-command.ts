import { extname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  type ExportFormat,
  type ExportPlan,
  FORMATS,
  FRAME_RATES,
  MAX_TIME,
  SIZES,
  UPRIGHT,
} from '../export/plan';
import { LAYOUTS } from '../export/sample-source';
import { SAMPLE_RATES } from '../graph/signal';
import { commandOnInput, numberFrom } from './arguments';
import { readInputFor } from './originals';
import { render, type RenderOptions } from './render';

const ENDINGS = FORMATS.map((format) => `.${format}`).join(', ');

function bits(text: string): ExportPlan['bits'] {
  const value = text === 'float' ? 32 : Number(text);
  if (value === 16 || value === 24 || value === 32) return value;
  throw new InvalidArgumentError('It must be 16, 24, or 32, which is floating point.');
}

function size(text: string): ExportPlan['size'] {
  if (text === 'upright') return UPRIGHT;
  const [, width = '', height = width] = /^(\d+)(?:[x×](\d+))?$/i.exec(text) ?? [];
  const sides = [Number(width), Number(height)] as const;
  if (sides.every((side) => side >= SIZES[0] && side <= SIZES[1])) return sides;
  throw new InvalidArgumentError(
    `It must be from ${SIZES.join(' to ')} pixels: 1080 for a square, 1920x1080, or upright.`,
  );
}

/** A name with no extension, such as a device's, takes WAV. */
function formatOf(path: string): ExportFormat {
  const ending = extname(path).toLowerCase().slice(1) || 'wav';
  const format = FORMATS.find((each) => each === (ending === 'ilda' ? 'ild' : ending));
  if (format && path !== '') return format;
  throw new InvalidArgumentError(`The extension gives the format: end the name in ${ENDINGS}.`);
}

function outputPath(path: string): string {
  formatOf(path);
  return path;
}

export function addRenderCommand(bowditch: Command): void {
  const time = numberFrom(0, MAX_TIME, 'number');
  commandOnInput(bowditch, 'render', 'write sound, a picture, video, a plotter drawing or laser frames')
    .requiredOption('-o, --output <file>', `${ENDINGS}; or - for WAV on standard output`, outputPath)
    .option(
      '--seconds <n>',
      'how long (default: 5, or to the end of an arrange or a sound file; SVG 0.1)',
      time,
    )
    .option('--start <seconds>', 'when it begins (default: 0), or the moment of a PNG (default: 1)', time)
    .option(
      '--rate <hertz>',
      "samples a second (default: 48000, or a sound file's own; SVG 192000; ILDA 30000)",
      numberFrom(...SAMPLE_RATES, 'whole number'),
    )
    .addOption(
      new Option(
        '--channels <layout>',
        'mix is the beam and hear() together, heard is hear() alone, and z is brightness',
      )
        .choices(LAYOUTS)
        .default('mix'),
    )
    .option('--bits <n>', '16, 24, or 32, which is floating point', bits, 32)
    .option('--dither', 'add triangular noise before rounding to 16 or 24 bits')
    .option('--size <pixels>', 'a side, as in 1920x1080, or upright for phones (default: 1080)', size)
    .option(
      '--fps <n>',
      'frames a second (default: 60; GIF 25; ILDA 30)',
      numberFrom(...FRAME_RATES, 'number'),
    )
    .option('--set <name=value>', 'move a slider or a handle; may be repeated', (next, all?: string[]) => [
      ...(all ?? []),
      next,
    ])
    .option('--no-fit', 'leave a figure that reaches past ±1 as it is')
    .action(async (input: string | undefined, options: Omit<RenderOptions, 'format'> & { eval?: string }) => {
      await render(await readInputFor(options.output, input, options.eval), {
        ...options,
        format: formatOf(options.output),
      });
    });
}
