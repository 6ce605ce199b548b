import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { toYuv } from '../../src/export/pictures/colour';
import { tagH264Frame, tagSps } from '../../src/export/pictures/h264';
import { hasFfmpeg } from '../data';

test.each([
  ['black', [0, 0, 0], [16, 128, 128]],
  ['white', [255, 255, 255], [235, 128, 128]],
  ['red', [255, 0, 0], [63, 102, 240]],
  ['green', [0, 255, 0], [173, 42, 26]],
  ['blue', [0, 0, 255], [32, 240, 118]],
  ['yellow', [255, 255, 0], [219, 16, 138]],
])('%s has the values of the BT.709 colour bars', (_, rgb, [y, u, v]) => {
  const yuv = new Uint8Array(6);
  toYuv(Uint8Array.from([1, 2, 3, 4].flatMap(() => [...rgb, 255])), 2, 2, yuv);
  expect([...yuv]).toEqual([y, y, y, y, u, v]);
});

function ffmpeg(options: string, input?: Uint8Array): { stdout: Buffer; log: string } {
  const { status, stdout, stderr } = spawnSync('ffmpeg', options.split(' '), { input });
  expect(status, stderr.toString()).toBe(0);
  return { stdout, log: stderr.toString() };
}

const START_CODE = Buffer.from([0, 0, 0, 1]);
const COLOUR_FIELDS = {
  vui_parameters_present_flag: 1,
  video_signal_type_present_flag: 1,
  video_format: 5,
  video_full_range_flag: 0,
  colour_description_present_flag: 1,
  colour_primaries: 1,
  transfer_characteristics: 1,
  matrix_coefficients: 1,
};

/** Two frames from x264, as its units. The first is the SPS. */
function encode(options: string): Buffer[] {
  const { stdout } = ffmpeg(`-f lavfi -i testsrc=size=70x52 -frames 2 -c libx264 ${options} -f h264 -`);
  const units = stdout.toString('latin1').split(/\0{2,3}\cA/);
  return units.slice(1).map((unit) => Buffer.from(unit, 'latin1'));
}

/** Every field of a stream's headers, as ffmpeg reads it, less the padding. */
function fieldsOf(units: Uint8Array[]): Record<string, number> {
  const stream = Buffer.concat(units.flatMap((unit) => [START_CODE, unit]));
  const { log } = ffmpeg('-f h264 -i - -c copy -bsf trace_headers -f null -', stream);
  const fields = [...log.matchAll(/\] \d+ +(\S+) +[01]+ = (-?\d+)$/gm)];
  expect(fields.length).toBeGreaterThan(50);
  return Object.fromEntries(fields.map(([, name, value]) => [name, Number(value)]));
}

describe.skipIf(!hasFfmpeg)('ffmpeg finds BT.709, and no other field changed, in H.264', () => {
  test.each([
    '-pix_fmt yuv420p -profile:v baseline',
    '-pix_fmt yuvj420p -profile:v main',
    '-pix_fmt yuvj420p -colorspace smpte170m -color_trc iec61966-2-1',
    '-pix_fmt yuv420p -flags +ildct -x264-params overscan=show -vf setsar=7/5',
    '-pix_fmt yuv444p',
  ])('that x264 wrote with %s', (options) => {
    const [sps, ...rest] = encode(options);
    expect(fieldsOf([tagSps(sps), ...rest])).toEqual({ ...fieldsOf([sps, ...rest]), ...COLOUR_FIELDS });
  });

  test('with scaling lists, a cycle of picture order and no usability information', () => {
    const bits = [
      '01100111 01100100 00000000 00011110 1', // An SPS of High profile, level 3, number 0
      '010 1 1 0', // 4:2:0, 8 bits
      `1 1 ${'010'.repeat(16)} 1 000010001 0000 1 ${'1'.repeat(64)} 0`, // A whole list, one that ends early, a long one
      '1 010 1 1 1 011 010 011', // Order of type 1, with a cycle of two
      '010 0 00101 00100 1 1 0', // One reference, 5 × 4 blocks, no cropping
      '0 1', // No VUI; the end
    ].join('');
    const bytes = bits.replaceAll(' ', '').match(/.{1,8}/g)!;
    const sps = Uint8Array.from(bytes, (byte) => parseInt(byte.padEnd(8, '0'), 2));
    const [, ...rest] = encode('-pix_fmt yuv420p -profile:v baseline -g 1');
    const picture = rest.slice(0, 3);
    expect(fieldsOf([tagSps(sps), ...picture])).toMatchObject({
      ...fieldsOf([sps, ...picture]),
      ...COLOUR_FIELDS,
    });
  });

  test('that repeats its SPS in a frame', () => {
    const [sps, pps, ...rest] = encode('-pix_fmt yuv420p');
    const framed = (units: Uint8Array[]): Buffer =>
      Buffer.concat(units.flatMap((unit) => [Uint8Array.of(0, 0, unit.length >> 8, unit.length), unit]));
    const tagged = tagH264Frame(framed([pps, sps, ...rest]), 4);
    expect(tagSps(sps).length).toBeGreaterThan(sps.length);
    expect(Buffer.from(tagged)).toEqual(framed([pps, tagSps(sps), ...rest]));
  });
});
